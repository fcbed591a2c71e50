package phptest

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// Case is one input, with a name that tells a reader what it is.
type Case[In any] struct {
	Name  string
	Input In
}

// Ask returns the libraries' answer to one input, such as a whole project. Where they are at hand, run gets it from
// them. The input must hold everything that the answer depends on: the files' texts, and not their paths on disk.
// Both pass through JSON. On a runtime that is not Recorded, Ask only calls run.
func Ask[In, Out any](t testing.TB, runtime Runtime, name string, input In, run func() Out) Out {
	t.Helper()
	return AskAll(t, runtime, []Case[In]{{name, input}}, func() []Out { return []Out{run()} })[0]
}

// AskEach is Ask for inputs that one run of PHP answers, each by its key, and none depending on another.
// A key that run leaves out is left out of the result.
func AskEach[In, Out any](
	t testing.TB, runtime Runtime, name string, inputs map[string]In, run func() map[string]Out,
) map[string]Out {
	t.Helper()
	keys := slices.Sorted(maps.Keys(inputs))
	var cases []Case[In]
	for _, key := range keys {
		cases = append(cases, Case[In]{name + " " + key, inputs[key]})
	}
	answers := AskAll(t, runtime, cases, func() []*Out {
		byKey := run()
		inOrder := make([]*Out, len(keys))
		for i, key := range keys {
			if answer, found := byKey[key]; found {
				inOrder[i] = &answer
			}
		}
		return inOrder
	})
	byKey := map[string]Out{}
	for i, answer := range answers {
		if answer != nil {
			byKey[keys[i]] = *answer
		}
	}
	return byKey
}

// AskAll is AskEach for a list, in which names may repeat. Run returns one answer for each case, in their order.
func AskAll[In, Out any](t testing.TB, runtime Runtime, cases []Case[In], run func() []Out) []Out {
	t.Helper()
	if len(cases) == 0 {
		return nil
	}
	r := runtime.recording
	if r == nil {
		return run()
	}
	questions := make([]question, len(cases))
	for i, c := range cases {
		questions[i] = question{name: strings.Join(strings.Fields(c.Name), " "), digest: Digest(c.Input)}
	}
	if !r.isReplay {
		fresh := run()
		if len(fresh) != len(cases) {
			t.Fatalf("%d cases got %d answers", len(cases), len(fresh))
		}
		paths := localPathsOf(runtime)
		for i, answer := range fresh {
			r.keep(t, questions[i], paths.hide(encode(answer)))
		}
	}

	answers := make([]Out, len(cases))
	var unknown []Case[In]
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for i, q := range questions {
		r.asked[q] = true
		encoded, found := r.answers[q]
		if !found {
			unknown = append(unknown, cases[i])
		} else if err := json.Unmarshal([]byte(encoded), &answers[i]); err != nil {
			t.Fatalf("%s: the answer for %s does not fit the test: %v\n%s", r.path, q.name, err, r.advice())
		}
	}
	if len(unknown) > 0 {
		t.Fatalf("%s has no answer for %d of %d cases. The test's input, or what annolint writes, has changed.\n%s%s",
			r.path, len(unknown), len(cases), describe(unknown), r.advice())
	}
	return answers
}

// RequireAllAsked fails the test if a recorded case has not come up, as when annolint converts less than it did.
func (r Runtime) RequireAllAsked(t testing.TB) {
	t.Helper()
	if r.recording == nil {
		return
	}
	r.recording.mutex.Lock()
	defer r.recording.mutex.Unlock()
	var names []string
	for q := range r.recording.answers {
		if !r.recording.asked[q] {
			names = append(names, q.name)
		}
	}
	if len(names) > 0 {
		slices.Sort(names)
		t.Errorf("%d of the cases in %s no longer come up: %.500s\n%s",
			len(names), r.recording.path, strings.Join(slices.Compact(names), ", "), r.recording.advice())
	}
}

func (r *recording) keep(t testing.TB, q question, answer string) {
	t.Helper()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if earlier, found := r.answers[q]; found && earlier != answer {
		const format = "%s got two answers for one input, which thus lacks what they depend on:\n%.500s\n%.500s"
		t.Fatalf(format, q.name, earlier, answer)
	}
	r.answers[q] = answer
}

// describe shows the first cases. One cause tends to change many.
func describe[In any](cases []Case[In]) string {
	var text strings.Builder
	for _, c := range cases[:min(len(cases), 3)] {
		var decoded any
		_ = json.Unmarshal([]byte(encode(c.Input)), &decoded) // what encode returns is JSON
		fmt.Fprintf(&text, "== %s\n%.20000s", c.Name, readable(decoded))
	}
	return text.String()
}

// readable prints decoded JSON so that the source code in it looks as it does in a file.
func readable(value any) string {
	var text strings.Builder
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			text.WriteString("-- " + key + "\n" + readable(value[key]))
		}
	case []any:
		for _, item := range value {
			text.WriteString(readable(item))
		}
	default:
		text.WriteString(strings.TrimSuffix(fmt.Sprint(value), "\n") + "\n")
	}
	return text.String()
}
