package report

import (
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
)

// github prints workflow commands.
func (r *Report) github(out io.Writer) error {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	var text strings.Builder
	for _, f := range r.Findings() {
		// GitHub takes columns only for a finding on one line.
		place := fmt.Sprintf("line=%d,endLine=%d", f.Line, f.EndLine)
		if f.Line == f.EndLine {
			place = fmt.Sprintf("line=%d,col=%d,endLine=%d,endColumn=%d", f.Line, f.Column, f.EndLine, f.EndColumn)
		}
		path := Printable(property.Replace(f.Path))
		title := Printable(property.Replace(f.Rule))
		message := Printable(data.Replace(f.fullMessage()))
		fmt.Fprintf(&text, "::%s file=%s,%s,title=%s::%s\n", f.Severity, path, place, title, message)
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// fingerprints identify findings across commits. They hold no line, so moved code keeps its findings.
func (r *Report) fingerprints() []string {
	prints := make([]string, len(r.Diagnostics))
	seen := map[string]int{}
	for i, d := range r.Diagnostics {
		key := fmt.Sprintf("%q %q %q", r.Display(d.File.Path), d.Rule, d.File.Text(d.Span))
		decl := analysis.DeclarationAt(d.File, d.Span.Start)
		if decl != nil {
			key += decl.String()
		}
		// The count tells equal findings on one declaration apart.
		seen[key]++
		prints[i] = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, key, " ", seen[key])))[:32]
	}
	return prints
}

type gitlabIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
			End   int `json:"end"`
		} `json:"lines"`
	} `json:"location"`
}

var gitlabSeverities = map[string]string{"error": "major", "warning": "minor"}

// gitlab prints a Code Quality report.
func (r *Report) gitlab(out io.Writer) error {
	issues := make([]gitlabIssue, len(r.Diagnostics))
	prints := r.fingerprints()
	for i, f := range r.Findings() {
		issue := &issues[i]
		issue.Description = f.fullMessage()
		issue.CheckName = f.Rule
		issue.Fingerprint = prints[i]
		issue.Severity = gitlabSeverities[f.Severity]
		issue.Location.Path = f.Path
		issue.Location.Lines.Begin = f.Line
		issue.Location.Lines.End = f.EndLine
	}
	return JSON(out, issues)
}

type checkstyleReport struct {
	XMLName xml.Name         `xml:"checkstyle"`
	Version string           `xml:"version,attr"`
	Files   []checkstyleFile `xml:"file"`
}

type checkstyleFile struct {
	Name   string            `xml:"name,attr"`
	Errors []checkstyleError `xml:"error"`
}

type checkstyleError struct {
	Line     int    `xml:"line,attr"`
	Column   int    `xml:"column,attr"`
	Severity string `xml:"severity,attr"`
	Message  string `xml:"message,attr"`
	Source   string `xml:"source,attr"`
}

func (r *Report) checkstyle(out io.Writer) error {
	document := checkstyleReport{Version: "4.3"}
	for _, f := range r.Findings() {
		n := len(document.Files)
		if n == 0 || document.Files[n-1].Name != f.Path {
			document.Files = append(document.Files, checkstyleFile{Name: f.Path})
		}
		file := &document.Files[len(document.Files)-1]
		file.Errors = append(file.Errors, checkstyleError{
			Line:     f.Line,
			Column:   f.Column,
			Severity: f.Severity,
			Message:  f.fullMessage(),
			Source:   "annolint." + f.Rule,
		})
	}
	text, err := xml.MarshalIndent(document, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%s%s\n", xml.Header, escapeControls(string(text), "&#x%X;"))
	return err
}
