package report

import (
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/annolint/annolint/lint"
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
		fmt.Fprintf(&text, "::%s file=%s,%s,title=%s::%s\n", f.Severity, Printable(property.Replace(f.Path)), place,
			Printable(property.Replace(f.Rule)), Printable(data.Replace(f.fullMessage())))
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// fingerprints identify findings across commits. They hold no line, so moved code keeps its findings.
func (r *Report) fingerprints() []string {
	prints, seen := make([]string, len(r.Diagnostics)), map[string]int{}
	for i, d := range r.Diagnostics {
		key := fmt.Sprintf("%q %q %q", r.Display(d.File.Path), d.Rule, d.File.Text(d.Span))
		if decl := lint.DeclarationAt(d.File, d.Span.Start); decl != nil {
			key += decl.String()
		}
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

// gitlab prints a Code Quality report.
func (r *Report) gitlab(out io.Writer) error {
	issues, prints := make([]gitlabIssue, len(r.Diagnostics)), r.fingerprints()
	for i, f := range r.Findings() {
		issue := &issues[i]
		issue.Description, issue.CheckName, issue.Fingerprint = f.fullMessage(), f.Rule, prints[i]
		issue.Severity = map[string]string{"error": "major", "warning": "minor"}[f.Severity]
		issue.Location.Path, issue.Location.Lines.Begin, issue.Location.Lines.End = f.Path, f.Line, f.EndLine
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
		if n := len(document.Files); n == 0 || document.Files[n-1].Name != f.Path {
			document.Files = append(document.Files, checkstyleFile{Name: f.Path})
		}
		file := &document.Files[len(document.Files)-1]
		file.Errors = append(file.Errors, checkstyleError{f.Line, f.Column, f.Severity, f.fullMessage(), "annolint." + f.Rule})
	}
	text, err := xml.MarshalIndent(document, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(out, "%s%s\n", xml.Header, text)
	}
	return err
}
