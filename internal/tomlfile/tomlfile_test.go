package tomlfile

import "testing"

type shared struct {
	Title string `toml:"title"`
}

type settings struct {
	shared
	Jobs int `toml:"jobs"`
	Lint struct {
		Select []string `toml:"select"`
		Ignore []string `toml:"ignore"`
	} `toml:"lint"`
	Rules []struct {
		Name string `toml:"name"`
	} `toml:"rule"`
}

func TestDecodeFillsTheTarget(t *testing.T) {
	var got settings
	if err := Decode(File{"a.toml", "title = 't'\njobs = 2"}, &got); err != nil {
		t.Fatal(err)
	}
	if got.Title != "t" || got.Jobs != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestEveryErrorHasALine(t *testing.T) {
	for text, want := range map[string]string{
		"jobs = 1\njobs = 2":     "a.toml:2: Key 'jobs' has already been defined.",
		"# titel = 1\ntitel=1":   `a.toml:2: unknown key "titel"; did you mean "title"?`,
		"[lint]\n\nignor = []":   `a.toml:3: unknown key "lint.ignor"; did you mean "lint.ignore"?`,
		"select = []":            `a.toml:1: unknown key "select"; did you mean "lint.select"?`,
		"jobs=1\n[lint]\njobs=2": `a.toml:3: unknown key "lint.jobs"; did you mean "jobs"?`,
		"[[rule]]\nnmae = 'a'":   `a.toml:2: unknown key "rule.nmae"; did you mean "rule.name"?`,
		"\njobs = 'two'": `a.toml:2: key "jobs": incompatible types: ` +
			"TOML value has type string; destination has type integer",
	} {
		err := Decode(File{"a.toml", text}, new(settings))
		if err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestErrorfFindsTheText(t *testing.T) {
	file := File{"a.toml", `# "orm"
a = "format"
b = "orm"
c = "App\\Entity"`}
	for text, want := range map[string]string{
		"orm":        "a.toml:3: bad 7",
		"form":       "a.toml:2: bad 7",
		`App\Entity`: "a.toml:4: bad 7",
		"absent":     "a.toml:1: bad 7",
	} {
		got := file.Errorf(text, "bad %d", 7).Error()
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
