package verify

import (
	"fmt"
	"strings"
	"testing"
)

func snapshotOf(sections map[string]Section) *Snapshot {
	return &Snapshot{Version: version, Sections: sections, Unloadable: map[string]string{}}
}

func expectDifferences(t *testing.T, before, after *Snapshot, want ...string) {
	t.Helper()
	var got []string
	for _, d := range Compare(before, after) {
		got = append(got, fmt.Sprintf("%s: %s: %s: %s", d.Section, d.Kind, d.Item, strings.Join(d.Changes, "; ")))
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestEveryDifferenceIsFoundWithAccessChecksFirst(t *testing.T) {
	before := snapshotOf(map[string]Section{
		"JMS serialization": {"A": {"name": "'a'"}},
		accessChecks:        {"A::edit()": {"is_granted('EDIT')": "required"}},
		unroutedChecks:      {"A::part()": {"is_granted('VIEW')": "required"}},
		"routes":            {"same": {"path": "'/'"}, "edit": {"path": "'/a'", "host": "'h'"}},
	})
	after := snapshotOf(map[string]Section{
		accessChecks: {"A::show()": {"is_granted('VIEW')": "required"}},
		"routes":     {"same": {"path": "'/'"}, "edit": {"path": "'/b'", "methods": "'GET'"}, "new": {"path": "'/n'"}},
		"tests":      {"T::a": {"without data": "listed"}},
	})
	expectDifferences(t, before, before)
	expectDifferences(t, before, after,
		"access checks: lost: A::edit(): is_granted('EDIT'): was required, is absent",
		"access checks: added: A::show(): is_granted('VIEW'): was absent, is required",
		"access checks without a route: lost: A::part(): is_granted('VIEW'): was required, is absent",
		"JMS serialization: lost: A: name: was 'a', is absent",
		"routes: changed: edit: host: was 'h', is absent; methods: was absent, is 'GET'; path: was '/a', is '/b'",
		"routes: added: new: path: was absent, is '/n'",
		"tests: added: T::a: without data: was absent, is listed",
	)
}

func TestOnlyWhatALibraryTreatsAlikeIsNoDifference(t *testing.T) {
	const symfony = `Symfony\Component\Validator\Constraints\`
	for _, c := range []struct {
		section, class, key, before, after string
		isSame                             bool
	}{
		{"validation", symfony + "Length", "max", "'3'", "3", true},
		{"validation", symfony + "Image", "maxRatio", "1.5", "'1.5'", true},
		{"validation", symfony + "NotBlank", "allowNull", "'false'", "true", true},
		{"validation", symfony + "NotBlank", "allowNull", "'0'", "false", true},
		{"JMS serialization", "", "maxDepth", "'2'", "2", true},
		{"JMS serialization", "", "xmlElementCData", "0", "false", true},
		{"validation", symfony + "Length", "max", "'3'", "4", false},
		{"validation", symfony + "Length", "max", "'03'", "3", false},
		{"validation", symfony + "Length", "min", "'0'", "", false},
		{"validation", symfony + "Length", "max", "'0'", "0", false},
		{"validation", symfony + "NotBlank", "allowNull", "'false'", "false", false},
		{"validation", symfony + "Regex", "match", "true", "", false},
		{"validation", symfony + "IdenticalTo", "value", "'3'", "3", false},
		{"validation", symfony + "Choice", "strict", "1", "true", false},
		{"validation", `App\Length`, "max", "'3'", "3", false},
		{"validation", `Length`, "max", "'3'", "3", false},
		{"routes", symfony + "Length", "max", "'3'", "3", false},
		{"JMS serialization", "", "maxDepth", "'0'", "0", false},
		{"JMS serialization", "", "readOnly", "1", "true", false},
		{"JMS serialization", "", "type.params.maxDepth", "'2'", "2", false},
	} {
		with := func(value string) *Snapshot {
			item := Item{"propertyMetadata.a": c.class, "propertyMetadata.a." + c.key: value}
			return snapshotOf(map[string]Section{c.section: {"A": item}})
		}
		if isSame := len(Compare(with(c.before), with(c.after))) == 0; isSame != c.isSame {
			t.Errorf("%+v: got %v", c, isSame)
		}
	}
}

func TestALongValueIsShownWhereItDiffers(t *testing.T) {
	with := func(middle string) *Snapshot {
		value := strings.Repeat("é", 5000) + middle + strings.Repeat("é", 5000)
		return snapshotOf(map[string]Section{"routes": {"a": {"path": value}}})
	}
	change := Compare(with("OLD"), with("NEW"))[0].Changes[0]
	if len(change) > 600 || !strings.Contains(change, "OLD") || !strings.Contains(change, "NEW") {
		t.Errorf("got %s", change)
	}
}

func TestAClassThatNoLongerLoadsIsLost(t *testing.T) {
	before, after := snapshotOf(nil), snapshotOf(nil)
	before.Unloadable["Old"] = "no parent"
	after.Unloadable = map[string]string{"Old": "no parent", "New": "syntax error", "Fatal": "fatal error: no trait"}
	const fatal = "classes: lost: Fatal: PHP cannot load it: fatal error: no trait"
	expectDifferences(t, before, after, fatal, "classes: lost: New: PHP cannot load it: syntax error")
	before.Unloadable = nil
	expectDifferences(t, before, after, fatal)
}

func TestAStoredSecretIsNoDifferenceAndIsNotShown(t *testing.T) {
	hide := hiding("API_SECRET", "made-up'secret", fromEnvironment)
	stored := snapshotOf(map[string]Section{"routes": {"a": {"key": `'made-up\'secret'`}}})
	expectDifferences(t, stored, stored.redacted(hide))
	expectDifferences(t, stored, snapshotOf(nil).redacted(hide),
		"routes: lost: a: key: was '%env(API_SECRET)%', is absent")
}

func TestWhatIsNoSnapshotIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		``:                               "it is no file of annolint verify --save",
		`{}`:                             "it is no file of annolint verify --save",
		`{"version": 1}`:                 "it is no file of annolint verify --save",
		`{"version": 1, "sections": []}`: "it is no file of annolint verify --save",
		`{"version": 2, "sections": []}`: "it has version 2",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
