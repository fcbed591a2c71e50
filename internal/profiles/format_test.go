package profiles_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/tomlfile"
)

// class opens an entry, whose further keys start on line 5.
const class = "[[class]]\nname = 'Log'\n"

// decode reads a profile whose own text starts on line 3.
func decode(text string) (*profiles.Profile, error) {
	return profiles.Decode(tomlfile.File{Path: "p.toml", Text: "name = 'acme'\nnamespace = 'Acme\\Notes'\n" + text})
}

func mustDecode(t *testing.T, text string) *profiles.Profile {
	t.Helper()
	profile, err := decode(text)
	if err != nil {
		t.Fatal(err)
	}
	return profile
}

func TestDecodeFillsInDefaultsAndQualifiesNames(t *testing.T) {
	got := mustDecode(t, class+`attribute = '\Other\Log'
		flatten = [{ key = "rules", child = "Rule" }]
		children = { Rule = "rules[]" }
		read = { class = "last", member = "first" }
		leave = { subclasses = "why", with = "a/b", until = "2.1" }
		merge = { key = "if", with = "and" }
		move = { "*" = "extra.*", a = "b" }
		drop = "empty"`)
	want := &profiles.Profile{
		Name: "acme", Title: "acme", Namespace: `Acme\Notes`, Packages: map[string][]string{"acme": {`Acme\Notes`}},
		Unit: profiles.UnitKind, Both: profiles.BothApply,
		Classes: []profiles.ClassRules{{
			Name: `Acme\Notes\Log`, Attribute: `Other\Log`,
			Flatten:     []profiles.Flatten{{Key: "rules", Child: `Acme\Notes\Rule`}},
			Children:    map[string]string{`Acme\Notes\Rule`: "rules[]"},
			ReadOnClass: "last", ReadOnMember: "first",
			LeaveSubclasses: "why", LeaveWith: &profiles.LeaveWith{Package: "a/b", Until: semver.Version{2, 1}},
			Merge: "if", MergeWith: "and", Move: map[string]string{"a": "b"}, Rest: "extra", DropEmpty: true,
		}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%+v\nwant\n%+v", got, want)
	}
}

func TestAMistakeIsReportedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		`unit = "clas"`:                                    `3: unit cannot be "clas"; did you mean "class"?`,
		`extends = "none"`:                                 `3: there is no built-in profile "none"`,
		"[[class]]":                                        `3: a [[class]] needs "name"`,
		"[[class]]\nname = 'Other\\Log'":                   `4: "Other\Log" is in none of the profile's namespaces`,
		class + `kind = "a b"`:                             `5: "a b" is not a class name`,
		class + `read = "frist"`:                           `5: read cannot be "frist"; did you mean "first"?`,
		class + `read = { membr = "all" }`:                 `5: "read" has no key "membr"; did you mean "member"?`,
		class + `read = 1`:                                 `5: expected a string or a table, found 1`,
		class + `merge = { key = 1 }`:                      `5: the value of "key" must be a string in quotes`,
		class + `leave = { with = "a/b", until = "soon" }`: `5: "soon" is not a version such as "8.2"`,
		class + `move = { "*" = "extra" }`:                 `5: "*" moves into an array: write it as "*" = "extra.*"`,
		class + `allow = { a = "(" }`:                      "5: error parsing regexp: missing closing ): `(`",
		class + `fold = { key = "a" }`:                     `4: "fold" needs "key" and "into"`,
		class + `flatten = [{ key = "a" }]`:                `4: each entry of "flatten" needs "key" and "child"`,
		"[[reader]]":                                       `3: a [[reader]] needs "name" or "package"`,
		"[[reader]]\nname = 'R'\nattributes-since = '2'":   `4: a [[reader]] with versions needs "package"`,
		"[[reader]]\nname = 'R'\nsees = 'bth'":             `5: sees cannot be "bth"; did you mean "both"?`,
		"[[reader]]\nname = 'R'\nswitch = {}":              `4: a "switch" needs "keys"`,
		class + `when = { orm = "2" }`:                     `5: "orm" is neither a Composer package nor "php"`,
		class + `when = { php = "new" }`:                   `5: "new" is not a range such as ">=5.4 <7"`,
		"[[version]]\nunit = 'class'":                      `3: a [[version]] needs "when"`,
		"[[tag]]\nname = 'a'":                              `3: a [[tag]] needs "name", and "attribute" or "leave"`,
		"[[setting]]\nadvice = 'a'\nfiles = ['x[']":        `5: "x[" is not a valid glob`,
	} {
		if _, err := decode(text); fmt.Sprint(err) != "p.toml:"+want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestEachOlderKeyMeansWhatItsNewKeyDoes(t *testing.T) {
	for _, c := range []struct{ head, older, now string }{
		{class, `leave-subclasses = "why"`, `leave = { subclasses = "why" }`},
		{class, `leave-with = { package = "a/b", until = "2.1" }`, `leave = { with = "a/b", until = "2.1" }`},
		{class, `read-on-class = "last"`, `read = { class = "last" }`},
		{class, `read-on-member = "first"`, `read = { member = "first" }`},
		{class, "read-on-class = 'all'\nread-on-member = 'all'", `read = "all"`},
		{class, "merge = 'if'\nmerge-with = 'and'", `merge = { key = "if", with = "and" }`},
		{class, `children-from = "$nested"`, `children = "$nested"`},
		{class, `rest = "extra"`, `move = { "*" = "extra.*" }`},
		{class, "rest = 'extra'\nmove = { a = 'b' }", `move = { a = "b", "*" = "extra.*" }`},
		{class, "wrapper = true", `drop = "always"`},
		{class, "drop-empty = true", `drop = "empty"`},
		{"", "reads-prose = true", `reads-prose = ["description", "summary"]`},
	} {
		older, now := mustDecode(t, c.head+c.older), mustDecode(t, c.head+c.now)
		if !reflect.DeepEqual(older, now) {
			t.Errorf("%s: got\n%+v\nwant\n%+v", c.older, older, now)
		}
		if reflect.DeepEqual(now, mustDecode(t, c.head)) {
			t.Errorf("%s has no effect", c.now)
		}
	}
}

func TestALaterEntryReplacesOnlyWhatItSets(t *testing.T) {
	profile := mustDecode(t, "[[class]]\nname = '*'\nattribute = '..\\Attributes\\*'\nread = 'first'\n"+
		class+"read = { class = 'last' }")
	for name, want := range map[string][4]string{
		`Acme\Notes\Log`:      {`Acme\Attributes\Log`, "last", "first", "any"},
		`Acme\Notes\Other`:    {`Acme\Attributes\Other`, "first", "first", "any"},
		`Acme\Notes\Deep\Log`: {"", "all", "", "any"},
	} {
		r := profiles.ClassRules{Keys: "any", ReadOnClass: "all"}
		profiles.Apply(profile, name, &r)
		if got := [4]string{r.Attribute, r.ReadOnClass, r.ReadOnMember, r.Keys}; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
