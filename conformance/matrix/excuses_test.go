package matrix

// A constructor may accept what no application can work with, and annolint may then disagree with it.
// The files in testdata/excuses list each such disagreement, in paragraphs like this:
//
//	# Why the input is invalid.
//	VERSIONS | SPELLING | KIND OF FAULT | INPUT
//
// VERSIONS is a Composer constraint for the library, and "php CONSTRAINT" may follow it after a comma.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// input is a sample as an entry names it.
type input struct{ spelling, call string }

type excuse struct {
	line   string
	kind   faultKind
	isUsed bool
}

// excuses holds the entries that apply to one release on one PHP.
type excuses struct {
	byInput map[input][]*excuse
}

func excusesOf(t *testing.T, pkg string, version, phpVersion semver.Version) *excuses {
	path := "testdata/excuses/" + fileNameOf(pkg) + ".txt"
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	e, err := parseExcuses(string(text), version, phpVersion)
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return e
}

func parseExcuses(text string, version, phpVersion semver.Version) (*excuses, error) {
	e := &excuses{byInput: map[input][]*excuse{}}
	hasReason := false
	for line := range strings.SplitSeq(text, "\n") {
		if line == "" || strings.HasPrefix(line, "# ") {
			hasReason = line != ""
			continue
		}
		fields := strings.Split(line, " | ")
		switch {
		case len(fields) != 4:
			return nil, fmt.Errorf("the entry does not have four fields: %s", line)
		case !hasReason:
			return nil, fmt.Errorf("no reason stands above the entry: %s", line)
		case fields[1] != php.Docblock.String() && fields[1] != php.Attribute.String():
			return nil, fmt.Errorf("the entry names no spelling: %s", line)
		case !slices.Contains(faultKinds, faultKind(fields[2])):
			return nil, fmt.Errorf("the entry names none of %q: %s", faultKinds, line)
		}
		versions, phpVersions, isTiedToPHP := strings.Cut(fields[0], ", php ")
		fitsPHP := !isTiedToPHP || semver.ParseRequirement(phpVersions).Allows(phpVersion)
		if fitsPHP && semver.ParseRequirement(versions).Allows(version) {
			named := input{spelling: fields[1], call: fields[3]}
			e.byInput[named] = append(e.byInput[named], &excuse{line: line, kind: faultKind(fields[2])})
		}
	}
	return e, nil
}

func (e *excuses) entriesFor(s sample) []*excuse {
	return e.byInput[input{spelling: s.spelling.String(), call: s.call()}]
}

func (e *excuses) mentions(s sample) bool { return len(e.entriesFor(s)) > 0 }

// covers reports whether an entry names this fault of this sample, and notes that the entry is needed.
func (e *excuses) covers(s sample, kind faultKind) bool {
	for _, entry := range e.entriesFor(s) {
		if entry.kind == kind {
			entry.isUsed = true
			return true
		}
	}
	return false
}

func (e *excuses) unused() (lines []string) {
	for _, entries := range e.byInput {
		for _, entry := range entries {
			if !entry.isUsed {
				lines = append(lines, entry.line)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func TestAnEntryExcusesOneFaultOfOneInput(t *testing.T) {
	const text = "# A number is no group.\n" +
		">=3 <4 | annotation | conversion throws | Groups(3)\n" +
		"* | annotation | false error | Groups(0)\n" +
		"<3 | annotation | false error | Groups(3)\n" +
		"*, php >=8.5 | annotation | missed error | Groups(3)\n"
	e, err := parseExcuses(text, semver.Version{3, 14}, semver.Version{8, 2})
	if err != nil {
		t.Fatal(err)
	}
	named := sample{name: "Groups", args: []argument{{"", "3"}}, spelling: php.Docblock}
	for _, kind := range faultKinds {
		if got := e.covers(named, kind); got != (kind == conversion.throws) {
			t.Errorf("%s: excused is %v", kind, got)
		}
	}
	asAttribute := named
	asAttribute.spelling = php.Attribute
	for _, other := range []sample{asAttribute, named.with(argument{"", "33"}), named.with(argument{"a", "3"})} {
		if e.covers(other, conversion.throws) {
			t.Errorf("%s %s is excused", other.spelling, other)
		}
	}
	if got, want := e.unused(), []string{"* | annotation | false error | Groups(0)"}; !slices.Equal(got, want) {
		t.Errorf("unused are %q, want %q", got, want)
	}
}

func TestAnEntryMustBeComplete(t *testing.T) {
	for text, want := range map[string]string{
		"# Why.\n\n* | annotation | false error | Id(3)": "no reason",
		"# Why.\n* | false error | Id(3)":                "four fields",
		"# Why.\n* | both | false error | Id(3)":         "no spelling",
		"# Why.\n* | annotation | any | Id(3)":           "names none of",
	} {
		_, err := parseExcuses(text, semver.Version{1}, semver.Version{8})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestEachFileOfExcusesBelongsToALibrary(t *testing.T) {
	files, err := os.ReadDir("testdata/excuses")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		owns := func(lib library) bool { return fileNameOf(lib.pkg)+".txt" == file.Name() }
		if !slices.ContainsFunc(libraries, owns) {
			t.Errorf("no library has %s", file.Name())
		}
	}
}
