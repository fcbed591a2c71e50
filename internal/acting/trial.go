package acting

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// Trial is a sample project with annotations, and a script that has a library act on it.
type Trial struct {
	// Name tells the trials of one runtime apart.
	Name    string
	Runtime phptest.Runtime
	// Script gets {"dir": ..., "spelling": "annotation" or "attribute"} on its standard input, in a new process for
	// each variant of the project. It prints a JSON object, with a key for each aspect of what the library did.
	Script string
	// Files holds the project. Without composer.json and composer.lock, it gets those of an application.
	Files map[string]string
	// Locked holds versions for the lock file, beside those of the runtime's releases.
	Locked map[string]string
	// Options are those of the migration, which goes to attributes and then back.
	Options job.Options
	// Left holds a part of the message of each error that the migration must give. It may give no other.
	Left []string
}

// Answer is what the library did, by aspect.
type Answer map[string]json.RawMessage

// variant is one state of the sample.
type variant struct {
	Files    map[string]string
	Spelling string
}

// Try migrates the sample there and back, and fails the test if the library's answer changes. It then removes each
// converted class in turn, and takes it as shown if the answer does change. It returns the answer to the sample.
func (s *Shown) Try(t testing.TB, trial Trial) Answer {
	t.Helper()
	before := open(t, trial.project(t), trial.Options)
	after, errors := before.migrated(t, php.Attribute)
	trial.expectErrors(t, errors)
	back, _ := after.migrated(t, php.Docblock)

	variants := map[string]variant{
		"converted": {after.files, php.Attribute.String()},
		"back":      {back.files, back.spellingAfterWayBack(after).String()},
	}
	removals := removalsBetween(before, after)
	for class, removal := range removals {
		variants["without "+class] = removal
	}
	answer, changes := trial.ask(t, variant{before.files, php.Docblock.String()}, variants)
	for _, name := range []string{"converted", "back"} {
		for _, aspect := range slices.Sorted(maps.Keys(changes[name])) {
			const format = "%s, %s, %s:\nbefore %s\n after %s"
			t.Errorf(format, trial.Name, name, aspect, answer[aspect], changes[name][aspect])
		}
	}
	for _, class := range slices.Sorted(maps.Keys(removals)) {
		if len(changes["converted"]) == 0 && len(changes["without "+class]) > 0 {
			s.add(class)
		}
	}
	return answer
}

func (trial Trial) expectErrors(t testing.TB, errors []string) {
	t.Helper()
	for _, part := range trial.Left {
		if !slices.ContainsFunc(errors, func(message string) bool { return strings.Contains(message, part) }) {
			t.Errorf("%s: nothing is left with %q", trial.Name, part)
		}
	}
	for _, message := range errors {
		if !slices.ContainsFunc(trial.Left, func(part string) bool { return strings.Contains(message, part) }) {
			t.Errorf("%s: left: %s", trial.Name, message)
		}
	}
}

// ask returns the answer to the sample, and for each variant the aspects that differ from it.
// Keeping only those makes a recording short, and shows what each class does.
func (trial Trial) ask(t testing.TB, sample variant, variants map[string]variant) (Answer, map[string]Answer) {
	t.Helper()
	answer := phptest.Ask(t, trial.Runtime, trial.Name, sample, func() Answer { return trial.run(t, sample) })
	inputs := map[string][]variant{}
	for name, v := range variants {
		inputs[name] = []variant{sample, v}
	}
	changes := phptest.AskEach(t, trial.Runtime, trial.Name, inputs, func() map[string]Answer {
		changes := map[string]Answer{}
		for name, v := range variants {
			changes[name] = answer.changesIn(trial.run(t, v))
		}
		return changes
	})
	return answer, changes
}

func (trial Trial) run(t testing.TB, v variant) Answer {
	t.Helper()
	dir := phptest.Written(t, v.Files)
	input := map[string]string{"dir": dir, "spelling": v.Spelling}
	answer := phptest.RunOn[Answer](t, trial.Runtime, trial.Script, input)
	// Each variant has a directory of its own, which must not count as an effect.
	for aspect, value := range answer {
		text := strings.ReplaceAll(canonical(value), dir, "{dir}")
		answer[aspect] = json.RawMessage(trial.Runtime.WithoutLocalPaths(text))
	}
	return answer
}

// changesIn returns the aspects in which another answer differs. One that it lacks is null.
func (a Answer) changesIn(other Answer) Answer {
	changes := Answer{}
	for aspect := range a {
		if _, found := other[aspect]; !found {
			changes[aspect] = json.RawMessage("null")
		}
	}
	for aspect, value := range other {
		if canonical(value) != canonical(a[aspect]) {
			changes[aspect] = value
		}
	}
	return changes
}

// canonical writes JSON in one way, and keeps the order of its keys.
func canonical(value json.RawMessage) string {
	text, _ := json.Marshal(value) // it was decoded as JSON
	return strings.NewReplacer(`\\`, `\\`, `\/`, "/").Replace(string(text))
}
