package phptest

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/semver"
)

// answerFile is the content of a recording. Its text names who answered, and after an empty line has each answer
// once, as a line of JSON. Below an answer, indented, are the cases that got it: an input's digest and its name.
type answerFile struct {
	php      semver.Version
	releases []Release
	// scripts holds the digest of each file that the answers depend on, by its path.
	scripts map[string]string
	answers map[question]string
}

type question struct{ name, digest string }

const answerFileTitle = "# What these versions answered to the tests' inputs. Written with " +
	RecordVariable + "; do not edit."

func (f answerFile) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s\nphp %s\n", answerFileTitle, inFull(f.php))
	for _, release := range f.releases {
		fmt.Fprintf(&text, "release %s %s\n", release.Package, inFull(release.Version))
	}
	for _, path := range slices.Sorted(maps.Keys(f.scripts)) {
		fmt.Fprintf(&text, "script %s %s\n", path, f.scripts[path])
	}
	text.WriteString("\n")

	byName := func(a, b question) int { return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.digest, b.digest)) }
	var answers []string
	askers := map[string][]question{}
	for _, q := range slices.SortedFunc(maps.Keys(f.answers), byName) {
		answer := f.answers[q]
		if askers[answer] == nil {
			answers = append(answers, answer)
		}
		askers[answer] = append(askers[answer], q)
	}
	for _, answer := range answers {
		text.WriteString(answer + "\n")
		for _, q := range askers[answer] {
			text.WriteString("\t" + q.digest + " " + q.name + "\n")
		}
	}
	return text.String()
}

func parseAnswerFile(text string) (answerFile, error) {
	f := answerFile{scripts: map[string]string{}, answers: map[question]string{}}
	head, body, _ := strings.Cut(text, "\n\n")
	for line := range strings.SplitSeq(head, "\n") {
		if !f.readHeadLine(line) {
			return f, fmt.Errorf("this line does not belong in its head: %.100q", line)
		}
	}
	answer := ""
	for line := range strings.Lines(body) {
		line = strings.TrimSuffix(line, "\n")
		asker, isAsker := strings.CutPrefix(line, "\t")
		if !isAsker {
			answer = line
			continue
		}
		digest, name, _ := strings.Cut(asker, " ")
		f.answers[question{name: name, digest: digest}] = answer
	}
	return f, nil
}

func (f *answerFile) readHeadLine(line string) (isValid bool) {
	words := strings.Fields(line)
	switch {
	case strings.HasPrefix(line, "#"):
		return true
	case len(words) == 2 && words[0] == "php":
		f.php, isValid = semver.Parse(words[1])
	case len(words) == 3 && words[0] == "release":
		release := Release{Package: words[1]}
		release.Version, isValid = semver.Parse(words[2])
		f.releases = append(f.releases, release)
	case len(words) == 3 && words[0] == "script":
		f.scripts[words[1]] = words[2]
		return true
	}
	return isValid
}

// Digest returns a short text that stands for a value. It keeps a recording small where only equality matters.
func Digest[Value any](value Value) string {
	sum := sha256.Sum256([]byte(encode(value)))
	// With 48 bits, a changed text passes for one of a million recorded ones less than once in 10^8 times.
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}

// encode returns a value as one line of JSON, with sorted keys. A value that JSON cannot hold is a fault of the test.
func encode[Value any](value Value) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return strings.TrimSuffix(text.String(), "\n")
}
