// Package report prints findings in each output format. It writes only to the writer that it is given.
package report

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/lint"
)

// Formats lists the formats of lint, the default first.
var Formats = []string{"text", "json", "github", "gitlab", "checkstyle", "sarif"}

// IsForCI reports whether a CI service reads the format, and so needs paths from the repository's root.
func IsForCI(format string) bool { return format != "text" && format != "json" }

// BaselineUse counts the findings that the baseline hid, and its entries that match none.
type BaselineUse struct {
	Hidden int `json:"hidden"`
	Stale  int `json:"stale"`
}

// Report is the findings of a run, and what the formats need to know about it.
type Report struct {
	Diagnostics []*lint.Diagnostic
	Rules       []*lint.Rule
	Version     string
	// Display shortens an absolute path.
	Display func(string) string
	Color   bool
	// IsTerminal is true where the output would act on a file's control characters.
	IsTerminal bool
	// Baseline is nil where none played a part.
	Baseline *BaselineUse
	Written  []ChangedFile
}

// ChangedFile is a file that a run changes, and why.
type ChangedFile struct {
	Path    string   `json:"path"`
	Reasons []string `json:"reasons"`
}

// Finding is a diagnostic with its position worked out, as the JSON format has it.
type Finding struct {
	Rule      string `json:"rule"`
	Severity  string `json:"severity"`
	Message   string `json:"message"`
	Path      string `json:"path"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Help      string `json:"help,omitempty"`
	// Fix is "safe" or "unsafe" if there is one.
	Fix string `json:"fix,omitempty"`
}

// Findings returns the diagnostics with all text as UTF-8.
func (r *Report) Findings() []Finding {
	findings := make([]Finding, len(r.Diagnostics))
	for i, d := range r.Diagnostics {
		findings[i] = r.finding(d)
	}
	return findings
}

func (r *Report) finding(d *lint.Diagnostic) Finding {
	f := Finding{
		Rule:     d.Rule,
		Severity: d.Severity.String(),
		Message:  textfile.Decode(d.Message),
		Path:     textfile.Decode(r.Display(d.File.Path)),
		Help:     textfile.Decode(d.Help),
	}
	f.Line, f.Column = d.File.Position(d.Span.Start)
	f.EndLine, f.EndColumn = d.File.Position(max(d.Span.Start, d.Span.End))
	if d.Fix != nil {
		f.Fix = "safe"
		if d.Fix.Unsafe {
			f.Fix = "unsafe"
		}
	}
	return f
}

// fullMessage is for the formats that have no place for help.
func (f Finding) fullMessage() string {
	if f.Help == "" {
		return f.Message
	}
	return f.Message + "; " + f.Help
}

type jsonReport struct {
	Version     int           `json:"version"`
	Diagnostics []Finding     `json:"diagnostics"`
	Baseline    *BaselineUse  `json:"baseline,omitempty"`
	Written     []ChangedFile `json:"written,omitempty"`
}

// Write prints the report in one of Formats.
func (r *Report) Write(out io.Writer, format string) error {
	switch format {
	case "json":
		return JSON(out, jsonReport{Version: 1, Diagnostics: r.Findings(), Baseline: r.Baseline, Written: r.Written})
	case "github":
		return r.github(out)
	case "gitlab":
		return r.gitlab(out)
	case "checkstyle":
		return r.checkstyle(out)
	case "sarif":
		return r.sarif(out)
	}
	var text strings.Builder
	for _, d := range r.Diagnostics {
		text.WriteString(r.Text(d, true))
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// JSON prints a document with indentation.
func JSON[T any](out io.Writer, document T) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(document); err != nil {
		return err
	}
	_, err := io.WriteString(out, escapeControls(buffer.String(), `\u%04x`))
	return err
}
