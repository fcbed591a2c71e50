// Package baseline records accepted findings, and filters them out of later runs.
// It reads the baseline's file, and leaves writing it to the caller.
package baseline

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/textfile"
)

const formatVersion = 1

// Baseline is a record of accepted findings. It holds no line numbers and no
// messages, so it survives moved code and reworded rules.
type Baseline struct {
	// dir is what the paths are relative to.
	dir    string
	counts map[key]int
}

type key struct {
	Path        string `json:"path"`
	Rule        string `json:"rule"`
	Declaration string `json:"declaration"`
	Text        string `json:"text"`
}

type entry struct {
	key
	Count int `json:"count"`
}

type document struct {
	Version  int     `json:"version"`
	Findings []entry `json:"findings"`
}

// New returns an empty baseline for the file at an absolute path.
func New(path string) *Baseline {
	return &Baseline{dir: filepath.Dir(path), counts: map[key]int{}}
}

// Load reads the file at an absolute path.
func Load(path string) (*Baseline, error) {
	text, err := textfile.ReadSettings(path)
	if err != nil {
		return nil, err
	}
	var stored document
	err = json.Unmarshal([]byte(text), &stored)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:syntax.Offset], "\n")
		return nil, fmt.Errorf("%s:%d: not a baseline: %w", path, line, err)
	}
	if stored.Version > formatVersion {
		return nil, fmt.Errorf("%s: the baseline has version %d, which needs a newer annolint", path, stored.Version)
	}
	if err != nil || stored.Version != formatVersion || stored.Findings == nil {
		return nil, fmt.Errorf(`%s: not a baseline: it needs "version" and "findings"`, path)
	}
	b := New(path)
	for _, finding := range stored.Findings {
		b.counts[finding.key] += finding.Count
	}
	return b, nil
}

func (b *Baseline) keyOf(d *analysis.Diagnostic) key {
	path := d.File.Path
	if relative, err := filepath.Rel(b.dir, path); err == nil {
		path = relative
	}
	// Without its margins, a finding in a docblock survives being wrapped anew.
	words := strings.FieldsFunc(d.File.Text(d.Span), func(r rune) bool { return strings.ContainsRune(" \t\r\n*", r) })
	k := key{
		Path: textfile.Decode(filepath.ToSlash(path)),
		Rule: d.Rule,
		Text: textfile.Decode(strings.Join(words, " ")),
	}
	if decl := analysis.DeclarationAt(d.File, d.Span.Start); decl != nil {
		k.Declaration = textfile.Decode(decl.String())
	}
	return k
}

// formerRule is the rule under which older versions recorded any tag that Doctrine does not know,
// such as PHPUnit's @postCondition. Such an entry hides what another rule now says about that tag.
const formerRule = "missing-import"

var successorRules = []string{"unread", "mixed-spelling", "spelling"}

// Filter returns the findings that the baseline does not hold.
func (b *Baseline) Filter(diagnostics []*analysis.Diagnostic) []*analysis.Diagnostic {
	left, _ := b.match(diagnostics)
	return left
}

// match also returns how often each entry was used.
func (b *Baseline) match(diagnostics []*analysis.Diagnostic) (left []*analysis.Diagnostic, used map[key]int) {
	used = map[key]int{}
	take := func(k key) bool {
		if used[k] >= b.counts[k] {
			return false
		}
		used[k]++
		return true
	}
	left = slices.DeleteFunc(slices.Clone(diagnostics), func(d *analysis.Diagnostic) bool { return take(b.keyOf(d)) })
	left = slices.DeleteFunc(left, func(d *analysis.Diagnostic) bool {
		former := b.keyOf(d)
		former.Rule = formerRule
		return slices.Contains(successorRules, d.Rule) && take(former)
	})
	return left, used
}

// Stale returns the number of entries that a run has checked, and that hold more than its findings.
func (b *Baseline) Stale(diagnostics []*analysis.Diagnostic, isChecked func(path, rule string) bool) (stale int) {
	_, used := b.match(diagnostics)
	for k, count := range b.counts {
		if used[k] < count && isChecked(filepath.Join(b.dir, k.Path), k.Rule) {
			stale++
		}
	}
	return stale
}

// Record replaces the entries that a run covered by its findings, and keeps the others.
func (b *Baseline) Record(diagnostics []*analysis.Diagnostic, covered func(path, rule string) bool) {
	for k := range b.counts {
		if covered(filepath.Join(b.dir, k.Path), k.Rule) {
			delete(b.counts, k)
		}
	}
	for _, diagnostic := range diagnostics {
		b.counts[b.keyOf(diagnostic)]++
	}
}

// Encode returns the baseline's file, sorted so that it diffs well.
func (b *Baseline) Encode() (string, error) {
	stored := document{Version: formatVersion, Findings: []entry{}}
	for k, count := range b.counts {
		stored.Findings = append(stored.Findings, entry{k, count})
	}
	slices.SortFunc(stored.Findings, func(a, b entry) int {
		return cmp.Or(
			cmp.Compare(a.Path, b.Path),
			cmp.Compare(a.Declaration, b.Declaration),
			cmp.Compare(a.Rule, b.Rule),
			cmp.Compare(a.Text, b.Text),
		)
	})
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(stored)
	return out.String(), err
}
