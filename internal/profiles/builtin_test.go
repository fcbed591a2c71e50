package profiles

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/tomlfile"
)

var update = flag.Bool("update", false, "compile builtin/*.toml")

// fromSource decodes a built-in profile's TOML, and that of the profile which it extends.
func fromSource(t *testing.T, name string) *Profile {
	t.Helper()
	path := filepath.Join("builtin", name+".toml")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	profile, err := decode(tomlfile.File{Path: path, Text: string(text)}, func(base string) *Profile {
		return fromSource(t, base)
	})
	if err != nil {
		t.Fatal(err)
	}
	if profile.Name != name {
		t.Errorf("the profile %s is in %s", profile.Name, path)
	}
	return profile
}

func TestTheCompiledProfilesAndTheIndexAreCurrent(t *testing.T) {
	paths, _ := filepath.Glob("builtin/*.toml")
	var index []summary
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		profile := fromSource(t, name)
		index = append(index, summarize(profile))
		if *update {
			whole := compiled{Profile: *profile, Versioned: profile.versioned}
			writeJSON(t, filepath.Join("compiled", name+".json"), withoutZeros(reflect.ValueOf(whole)))
		} else if !reflect.DeepEqual(Builtin(name), profile) {
			t.Errorf("%s is not compiled as it is now; run go test ./internal/profiles -update", path)
		}
	}
	if *update {
		writeJSON(t, "index.json", index)
	} else if !reflect.DeepEqual(marshal(t, summaries()), marshal(t, index)) {
		t.Error("index.json is stale; run go test ./internal/profiles -update")
	}
}

func marshal(t *testing.T, value any) []byte {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return append(text, '\n')
}

func writeJSON(t *testing.T, path string, value any) {
	t.Helper()
	if err := os.WriteFile(path, marshal(t, value), 0o644); err != nil {
		t.Fatal(err)
	}
}

// withoutZeros leaves out the fields that are not set, which would be most of a file.
func withoutZeros(value reflect.Value) any {
	switch value.Kind() {
	case reflect.Pointer:
		return withoutZeros(value.Elem())
	case reflect.Array:
		return value.Interface().(interface{ String() string }).String() // a version
	case reflect.Slice:
		items := []any{}
		for _, item := range value.Seq2() {
			items = append(items, withoutZeros(item))
		}
		return items
	case reflect.Struct:
		fields := map[string]any{}
		for field, item := range value.Fields() {
			switch {
			case !field.IsExported() || item.IsZero():
			case field.Anonymous:
				maps.Copy(fields, withoutZeros(item).(map[string]any))
			default:
				fields[field.Name] = withoutZeros(item)
			}
		}
		return fields
	}
	return value.Interface()
}
