package symfony

import "testing"

func TestTheFirstDriverOfAChainGetsAClass(t *testing.T) {
	chain := []Mapping{{Prefix: `App\Early`}, {Prefix: "App"}, {Prefix: `App\Late`}}
	carveOut(chain)
	for class, want := range map[string]bool{`App\Early\A`: false, `App\Late\A`: true, `App\A`: true, `Other\A`: false} {
		if got := chain[1].Maps(class); got != want {
			t.Errorf("the mapping of App maps %s: %t", class, got)
		}
	}
}
