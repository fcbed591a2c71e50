package semver

import (
	"slices"
	"testing"
)

func TestRangesOfEachOperator(t *testing.T) {
	open := Version{latest}
	cases := map[string]Requirement{
		"":               nil,
		"*":              {{Version{}, open}},
		"!=8.1":          {{Version{}, Version{8, 1}}, {Version{8, 1, 1}, open}},
		"^0.3":           {{Version{0, 3}, Version{0, 4}}},
		"^0.0.3":         {{Version{0, 0, 3}, Version{0, 0, 4}}},
		"^0":             {{Version{}, Version{1}}},
		"8.x":            {{Version{8}, Version{9}}},
		"5.4":            {{Version{5, 4}, Version{5, 4, 1}}},
		"^8.1.2":         {{Version{8, 1, 2}, Version{9}}},
		"~6":             {{Version{6}, Version{7}}},
		"~6.1":           {{Version{6, 1}, Version{7}}},
		"~6.1.3":         {{Version{6, 1, 3}, Version{6, 2}}},
		">=8.1":          {{Version{8, 1}, open}},
		">8.1":           {{Version{8, 1, 1}, open}},
		"<8.1":           {{Version{}, Version{8, 1}}},
		"<=8.1":          {{Version{}, Version{8, 1, 1}}},
		"5.*":            {{Version{5}, Version{6}}},
		"5.4.*":          {{Version{5, 4}, Version{5, 5}}},
		"5.4.3":          {{Version{5, 4, 3}, Version{5, 4, 4}}},
		"8.0 - 8.2":      {{Version{8}, Version{8, 3}}},
		">= 8.1.2, <8.3": {{Version{8, 1, 2}, Version{8, 3}}},
		"<8.3 >=8.1":     {{Version{8, 1}, Version{8, 3}}},
		"^8.0|^7.4":      {{Version{8}, Version{9}}, {Version{7, 4}, Version{8}}},
	}
	for text, want := range cases {
		if got := ParseRequirement(text); !slices.Equal(got, want) {
			t.Errorf("%q gives %d, want %d", text, got, want)
		}
	}
}

func TestAllowsAfter(t *testing.T) {
	cases := []struct {
		text    string
		version Version
		want    bool
	}{
		{"", Version{9, 9}, true},
		{"^5.4", Version{5, 4}, true},
		{"^5.4", Version{6, 0}, false},
		{"5.4.*", Version{5, 3, 7}, true},
		{"5.4.*", Version{5, 4, 7}, false},
		{"5.4.* || 6.4.*", Version{5, 4}, true},
	}
	for _, c := range cases {
		if got := ParseRequirement(c.text).AllowsAfter(c.version); got != c.want {
			t.Errorf("%q after %s: got %t", c.text, c.version, got)
		}
	}
}

func TestRequirements(t *testing.T) {
	for text, want := range map[string]struct{ lowest, allowed, refused Version }{
		"^7.4 || ^8.0":   {Version{7, 4}, Version{8, 3}, Version{9, 0}},
		"^8.0 || ^7.4":   {Version{7, 4}, Version{7, 4}, Version{7, 3}},
		"~6.1.0":         {Version{6, 1}, Version{6, 1}, Version{6, 2}},
		"~6.1":           {Version{6, 1}, Version{6, 4}, Version{7, 0}},
		"5.4.*":          {Version{5, 4}, Version{5, 4}, Version{5, 5}},
		">= 8.1.2, <8.3": {Version{8, 1, 2}, Version{8, 2}, Version{8, 3}},
		"8.0 - 8.2":      {Version{8, 0}, Version{8, 2}, Version{8, 3}},
		"^2.14@dev":      {Version{2, 14}, Version{2, 20}, Version{2, 13}},
	} {
		r := ParseRequirement(text)
		if r.Lowest() != want.lowest || !r.AllowsMinor(want.allowed) || r.AllowsMinor(want.refused) {
			t.Errorf("%s gives %v", text, r)
		}
	}
	if r := ParseRequirement("dev-main"); r.Lowest().Known() || !r.AllowsMinor(Version{3, 1}) {
		t.Errorf("a branch gives %v", r)
	}
}

func TestAllowsIsExactToThePatch(t *testing.T) {
	for text, want := range map[string]struct{ allowed, refused Version }{
		"^2.14.3":           {Version{2, 14, 3}, Version{2, 14, 2}},
		">2.14.3":           {Version{2, 14, 4}, Version{2, 14, 3}},
		"<=2.14":            {Version{2, 14}, Version{2, 14, 1}},
		"^0.3":              {Version{0, 3, 9}, Version{0, 4}},
		"^2.0, != 2.1.1":    {Version{2, 1, 2}, Version{2, 1, 1}},
		"2.0 - 2.1":         {Version{2, 1, 9}, Version{2, 2}},
		"<1.2.3 || >=2.0.1": {Version{1, 2, 2}, Version{2}},
	} {
		if r := ParseRequirement(text); !r.Allows(want.allowed) || r.Allows(want.refused) {
			t.Errorf("%s gives %d", text, r)
		}
	}
	if !ParseRequirement("").Allows(Version{1}) {
		t.Error("no constraint must allow everything")
	}
}

func TestWithoutAConflict(t *testing.T) {
	cases := []struct{ required, conflict, want string }{
		{"^2.7", "<2.9", "^2.9"},
		{"^2.7", "<=2.8", "^2.8.1"},
		{"^2.7 || ^3.0", ">=3", "^2.7"},
		{"^2.7", "2.8.*", "2.7.* || ^2.9"},
		{"^2.7", "dev-main", "^2.7"},
		{"", "<2.9", ">=2.9"},
	}
	for _, c := range cases {
		got := ParseRequirement(c.required).Without(ParseRequirement(c.conflict))
		if !slices.Equal(got, ParseRequirement(c.want)) {
			t.Errorf("%q without %q gives %d, want %s", c.required, c.conflict, got, c.want)
		}
	}
}
