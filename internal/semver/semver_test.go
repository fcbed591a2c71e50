package semver

import "testing"

func TestRequirements(t *testing.T) {
	for text, want := range map[string]struct{ lowest, allowed, refused Version }{
		"^7.4 || ^8.0":   {Version{7, 4}, Version{8, 3}, Version{9, 0}},
		"~6.1.0":         {Version{6, 1}, Version{6, 1}, Version{6, 2}},
		"~6.1":           {Version{6, 1}, Version{6, 4}, Version{7, 0}},
		"5.4.*":          {Version{5, 4}, Version{5, 4}, Version{5, 5}},
		">= 8.1.2, <8.3": {Version{8, 1, 2}, Version{8, 2}, Version{8, 3}},
		"8.0 - 8.2":      {Version{8, 0}, Version{8, 2}, Version{8, 3}},
		"^2.14@dev":      {Version{2, 14}, Version{2, 20}, Version{2, 13}},
	} {
		if r := ParseRequirement(text); r.Lowest() != want.lowest || !r.AllowsMinor(want.allowed) || r.AllowsMinor(want.refused) {
			t.Errorf("%s gives %v", text, r)
		}
	}
	if r := ParseRequirement("dev-main"); r.Lowest().Known() || !r.AllowsMinor(Version{3, 1}) {
		t.Errorf("a branch gives %v", r)
	}
}
