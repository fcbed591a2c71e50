package tomlfile

import (
	"fmt"
	"testing"
)

type written string

func (w *written) UnmarshalText(text []byte) error {
	*w = written(text)
	return nil
}

func TestBareVersions(t *testing.T) {
	type document struct {
		PHP      written            `toml:"php"`
		Versions map[string]written `toml:"versions"`
		Entries  []struct {
			Since written `toml:"since"`
		} `toml:"entry"`
		Name  string  `toml:"name"`
		Ratio float64 `toml:"ratio"`
	}
	for text, want := range map[string]string{
		"php = 8.1 # it's 8.2":                           "{8.1 map[] []  0}",
		"php = 8\nratio = 2.50":                          "{8 map[] []  2.5}",
		`versions = {"a/1.2" = 2.10, b=2.7}`:             "{ map[a/1.2:2.10 b:2.7] []  0}",
		"[[entry]]\nsince = 2.10\n[[entry]]\nsince=2.1":  "{ map[] [{2.10} {2.1}]  0}",
		"name = \"\"\"\\\"php = 1.0\"\"\"\"\nphp = 7.40": `{7.40 map[] [] "php = 1.0" 0}`,
		"name = 'a\\'\nphp = 7.4":                        `{7.4 map[] [] a\ 0}`,
		"\n[versions]\na = 2.7.1":                        `f:3: 2.7.1 needs quotes; write "2.7.1"`,
		"name = 2.10":                                    `f:1: 2.10 needs quotes; write "2.10"`,
	} {
		var read document
		err := Decode(File{Path: "f", Text: text}, &read)
		got := fmt.Sprint(read)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}
