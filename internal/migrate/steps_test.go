package migrate

import "testing"

func TestAKeyEnclosesTheLinesIndentedUnderIt(t *testing.T) {
	under := enclosure{key: "orm"}
	for _, test := range []struct {
		line string
		want bool
	}{
		{"doctrine:", false}, {"  orm:", true}, {"    a:", true}, {"# note", true}, {"", true}, {"      b: 1", true},
		{"  dbal:", false}, {"    a: 1", false}, {"  'orm' => [", true}, {"    'a' => 1,", true}, {"  ],", false},
	} {
		if got := under.next(test.line); got != test.want {
			t.Errorf("%q: got %t", test.line, got)
		}
	}
}
