package semver

import "testing"

func TestParse(t *testing.T) {
	cases := []struct {
		text    string
		want    Version
		printed string
	}{
		{"8", Version{8, 0, 0}, "8.0"},
		{"8.2", Version{8, 2, 0}, "8.2"},
		{" v5.4.44 ", Version{5, 4, 44}, "5.4.44"},
		{"1.2.3.4", Version{1, 2, 3}, "1.2.3"},
		{"3.0.1-beta2", Version{3, 0, 1}, "3.0.1"},
		{"3.0.1+build", Version{3, 0, 1}, "3.0.1"},
		{"2.15.x-dev", Version{2, 15, latest}, "2.15"},
		{"2.x-dev", Version{2, latest, 0}, "2.x"},
	}
	for _, c := range cases {
		got, ok := Parse(c.text)
		if !ok || got != c.want || got.String() != c.printed {
			t.Errorf("%q gives %d (%s, %t), want %d (%s)", c.text, got[:], got, ok, c.want[:], c.printed)
		}
	}
}

func TestParseRejectsWhatIsNoVersion(t *testing.T) {
	for _, text := range []string{"", "*", "dev-main", "8.two", "8..2"} {
		if version, ok := Parse(text); ok {
			t.Errorf("%q gives %s", text, version)
		}
	}
}

func TestUnmarshalText(t *testing.T) {
	var version Version
	if err := version.UnmarshalText([]byte("8.2")); err != nil || version != (Version{8, 2}) {
		t.Errorf("got %s, %v", version, err)
	}
	const want = `"new" is not a version such as "8.2"`
	if err := version.UnmarshalText([]byte("new")); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestBeforeComparesNumbers(t *testing.T) {
	ascending := []Version{{}, {2, 9}, {2, 9, 1}, {2, 10}, {2, latest}, {3}}
	for i, a := range ascending {
		for j, b := range ascending {
			if got := a.Before(b); got != (i < j) {
				t.Errorf("%s before %s is %t", a, b, got)
			}
		}
	}
}
