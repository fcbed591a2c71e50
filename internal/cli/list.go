package cli

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/listing"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

func (a *app) listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "show what stands on each declaration, with counts by library",
		ArgsUsage: "[PATH...]",
		Action:    a.list,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "class", Usage: "show only the uses of the class `NAME`, and what stands in it"},
			toggle("inherited", "add what each class has from its parents, traits and interfaces"),
			choice("format", "how to print the list", "text", "json"),
		},
	}
}

type jsonAnnotation struct {
	Name          string          `json:"name"`
	Class         string          `json:"class"`
	Spelling      string          `json:"spelling"`
	Declaration   string          `json:"declaration"`
	Path          string          `json:"path"`
	Line          int             `json:"line"`
	Arguments     json.RawMessage `json:"arguments"`
	Library       string          `json:"library"`
	InheritedFrom string          `json:"inheritedFrom,omitempty"`
}

type jsonList struct {
	Version     int              `json:"version"`
	Annotations []jsonAnnotation `json:"annotations"`
}

func (a *app) list(c *cli.Context) error {
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	if err := a.open(w, c.Args().Slice()); err != nil {
		return err
	}
	options := listing.Options{Class: c.String("class"), Inherited: c.Bool("inherited")}
	document := jsonList{Version: 1, Annotations: []jsonAnnotation{}}
	var all []listing.Entry
	for _, scope := range w.Projects {
		entries, broken, errs := listing.Collect(scope, options)
		a.trouble(errs...)
		for _, file := range broken {
			a.reportSyntaxError(w, file)
		}
		for _, e := range entries {
			document.Annotations = append(document.Annotations, jsonAnnotation{
				Name:          textfile.Decode(e.Name),
				Class:         textfile.Decode(e.Class),
				Spelling:      e.Spelling.String(),
				Declaration:   textfile.Decode(e.Declaration),
				Path:          w.Display(e.Decl.File.Path),
				Line:          e.Decl.File.Line(e.Span.Start),
				Arguments:     e.Arguments(),
				Library:       e.Library,
				InheritedFrom: e.InheritedFrom,
			})
		}
		all = append(all, entries...)
	}
	if c.String("format") == "json" {
		return report.JSON(a.stdout, document)
	}
	text := listText(all, document.Annotations)
	if !a.quiet {
		text += countsText(all)
	}
	return a.print(text)
}

func (a *app) reportSyntaxError(w *workspace.Workspace, file *php.File) {
	fault := &lint.Diagnostic{
		Rule:     "php-syntax",
		Severity: lint.Error,
		Message:  file.Err.Message,
		File:     file,
		Span:     file.Err.Span,
	}
	fmt.Fprint(a.stderr, a.reportFor(w, a.stderr, nil).Text(fault, true))
	a.raiseExit(exitFindings)
}

func listText(entries []listing.Entry, places []jsonAnnotation) string {
	var out strings.Builder
	for i, e := range entries {
		continuesGroup := i > 0 && e.Decl == entries[i-1].Decl && e.Declaration == entries[i-1].Declaration
		if !continuesGroup {
			heading := fmt.Sprintf("%s:%d: %s", places[i].Path, places[i].Line, e.Declaration)
			if e.InheritedFrom != "" {
				heading += ", from " + e.InheritedFrom
			}
			out.WriteString(report.Printable(heading) + "\n")
		}
		var values []string
		for _, field := range e.Fields {
			values = append(values, strings.TrimPrefix(field.Key+": "+field.Value.String(), ": "))
		}
		line := "    " + report.Printable(e.Annotation.String()+" "+strings.Join(values, ", "))
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// countsText returns the table of annotations and attributes by library.
func countsText(entries []listing.Entry) string {
	if len(entries) == 0 {
		return "No annotations or attributes.\n"
	}
	counts := map[string][2]int{}
	width := 0
	for _, e := range entries {
		tally := counts[e.Library]
		tally[e.Spelling]++
		counts[e.Library] = tally
		width = max(width, len(e.Library))
	}
	text := fmt.Sprintf("\n%-*s  annotations  attributes\n", width, "")
	for _, library := range slices.Sorted(maps.Keys(counts)) {
		name := report.Printable(library)
		tally := counts[library]
		text += fmt.Sprintf("%-*s  %11d  %10d\n", width, name, tally[php.Docblock], tally[php.Attribute])
	}
	return text
}
