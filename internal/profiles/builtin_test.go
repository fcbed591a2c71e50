package profiles

import (
	"encoding/json"
	"flag"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite index.json")

func TestTheIndexIsCurrent(t *testing.T) {
	entries, err := builtinFiles.ReadDir("builtin")
	if err != nil {
		t.Fatal(err)
	}
	var all []summary
	for _, entry := range entries {
		name := strings.TrimSuffix(entry.Name(), ".toml")
		profile := Builtin(name)
		if profile.Name != name {
			t.Errorf("the profile %s is in the file %s", profile.Name, entry.Name())
		}
		all = append(all, summarize(profile))
	}
	want, err := json.MarshalIndent(all, "", "\t")
	if err != nil {
		t.Fatal(err)
	}
	want = append(want, '\n')
	if *update {
		if err := os.WriteFile("index.json", want, 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	if string(indexFile) != string(want) {
		t.Error("index.json is stale; run go test ./internal/profiles -run Index -update")
	}
}
