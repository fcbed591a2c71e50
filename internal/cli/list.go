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
	if err == nil {
		err = a.open(w, c.Args().Slice())
	}
	if err != nil {
		return err
	}
	document := jsonList{Version: 1, Annotations: []jsonAnnotation{}}
	var all []listing.Entry
	for _, project := range w.Projects {
		entries, broken, errs := listing.Collect(project, listing.Options{Class: c.String("class"), Inherited: c.Bool("inherited")})
		a.trouble(errs...)
		for _, file := range broken {
			fault := &lint.Diagnostic{Rule: "php-syntax", Severity: lint.Error, Message: file.Err.Message, File: file, Span: file.Err.Span}
			fmt.Fprint(a.stderr, a.reportFor(w, a.stderr, nil).Text(fault, true))
			a.exit = max(a.exit, exitFindings)
		}
		for _, e := range entries {
			document.Annotations = append(document.Annotations, jsonAnnotation{textfile.Decode(e.Name), textfile.Decode(e.Class), e.Spelling.String(),
				textfile.Decode(e.Declaration), w.Display(e.Decl.File.Path), e.Decl.File.Line(e.Span.Start), listing.Arguments(project.Index, e.Instance), e.Library, e.InheritedFrom})
		}
		all = append(all, entries...)
	}
	if c.String("format") == "json" {
		return report.JSON(a.stdout, document)
	}
	_, err = a.stdout.WriteString(listText(all, document.Annotations) + a.countsText(all))
	return err
}

func listText(entries []listing.Entry, places []jsonAnnotation) string {
	var out strings.Builder
	for i, e := range entries {
		if i == 0 || e.Decl != entries[i-1].Decl || e.Declaration != entries[i-1].Declaration {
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
		out.WriteString(strings.TrimRight("    "+report.Printable(e.Annotation.String()+" "+strings.Join(values, ", ")), " ") + "\n")
	}
	return out.String()
}

func (a *app) countsText(entries []listing.Entry) string {
	if a.quiet {
		return ""
	} else if len(entries) == 0 {
		return "No annotations or attributes.\n"
	}
	counts, width := map[string][2]int{}, 0
	for _, e := range entries {
		tally := counts[e.Library]
		tally[e.Spelling]++
		counts[e.Library], width = tally, max(width, len(e.Library))
	}
	text := fmt.Sprintf("\n%-*s  annotations  attributes\n", width, "")
	for _, library := range slices.Sorted(maps.Keys(counts)) {
		text += fmt.Sprintf("%-*s  %11d  %10d\n", width, report.Printable(library), counts[library][php.Docblock], counts[library][php.Attribute])
	}
	return text
}
