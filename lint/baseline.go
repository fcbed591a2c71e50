package lint

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

const baselineVersion = 1

// Baseline is a record of accepted findings. It holds no line numbers and no
// messages, so it survives moved code and reworded rules.
type Baseline struct {
	// dir is what the paths are relative to.
	dir    string
	counts map[baselineKey]int
}

type baselineKey struct {
	Path        string `json:"path"`
	Rule        string `json:"rule"`
	Declaration string `json:"declaration"`
	Text        string `json:"text"`
}

type baselineEntry struct {
	baselineKey
	Count int `json:"count"`
}

type baselineFile struct {
	Version  int             `json:"version"`
	Findings []baselineEntry `json:"findings"`
}

// NewBaseline returns an empty baseline for the file at an absolute path.
func NewBaseline(path string) *Baseline {
	return &Baseline{dir: filepath.Dir(path), counts: map[baselineKey]int{}}
}

// LoadBaseline reads the file at an absolute path.
func LoadBaseline(path string) (*Baseline, error) {
	text, err := textfile.ReadSettings(path)
	if err != nil {
		return nil, err
	}
	var stored baselineFile
	err = json.Unmarshal([]byte(text), &stored)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("%s:%d: not a baseline: %w", path, 1+strings.Count(text[:syntax.Offset], "\n"), err)
	} else if stored.Version > baselineVersion {
		return nil, fmt.Errorf("%s: the baseline has version %d, which needs a newer annolint", path, stored.Version)
	} else if err != nil || stored.Version != baselineVersion || stored.Findings == nil {
		return nil, fmt.Errorf(`%s: not a baseline: it needs "version" and "findings"`, path)
	}
	baseline := NewBaseline(path)
	for _, entry := range stored.Findings {
		baseline.counts[entry.baselineKey] += entry.Count
	}
	return baseline, nil
}

func (b *Baseline) relative(path string) string {
	if relative, err := filepath.Rel(b.dir, path); err == nil {
		path = relative
	}
	return textfile.Decode(filepath.ToSlash(path))
}

func (b *Baseline) key(d *Diagnostic) baselineKey {
	words := strings.FieldsFunc(d.File.Text(d.Span), func(r rune) bool { return strings.ContainsRune(" \t\r\n*", r) })
	key := baselineKey{Path: b.relative(d.File.Path), Rule: d.Rule, Text: textfile.Decode(strings.Join(words, " "))}
	if decl := DeclarationAt(d.File, d.Span.Start); decl != nil {
		key.Declaration = textfile.Decode(decl.String())
	}
	return key
}

// DeclarationAt returns the innermost declaration whose docblock or text holds the offset, or nil.
func DeclarationAt(file *php.File, offset int) *php.Decl {
	for _, decl := range slices.Backward(file.Decls) {
		if decl.Doc.Contains(offset) || decl.Span.Contains(offset) {
			return decl
		}
	}
	return nil
}

// Filter returns the findings that the baseline does not hold.
func (b *Baseline) Filter(diagnostics []*Diagnostic) []*Diagnostic {
	seen := map[baselineKey]int{}
	return slices.DeleteFunc(slices.Clone(diagnostics), func(d *Diagnostic) bool {
		key := b.key(d)
		seen[key]++
		return seen[key] <= b.counts[key]
	})
}

// Record replaces the entries that a run covered by its findings, and keeps the others.
func (b *Baseline) Record(diagnostics []*Diagnostic, covered func(path, rule string) bool) {
	for key := range b.counts {
		if covered(filepath.Join(b.dir, key.Path), key.Rule) {
			delete(b.counts, key)
		}
	}
	for _, diagnostic := range diagnostics {
		b.counts[b.key(diagnostic)]++
	}
}

// Encode returns the baseline's file, sorted so that it diffs well.
func (b *Baseline) Encode() (string, error) {
	stored := baselineFile{Version: baselineVersion, Findings: []baselineEntry{}}
	for key, count := range b.counts {
		stored.Findings = append(stored.Findings, baselineEntry{key, count})
	}
	slices.SortFunc(stored.Findings, func(a, b baselineEntry) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Declaration, b.Declaration), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Text, b.Text))
	})
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(stored)
	return out.String(), err
}
