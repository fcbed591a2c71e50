package annolint_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

func readerTable() string {
	rows := []string{"| Library | Reader | Where | Sees |\n", "|---|---|---|---|\n"}
	for _, profile := range profiles.AllBuiltin() {
		for _, reader := range profile.Readers {
			cells := []string{"`" + profile.Name + "`", strings.TrimSuffix(reader.Name, ","), reachOf(reader), sightOf(reader)}
			for i, cell := range cells {
				cells[i] = strings.NewReplacer("||", "or", "<", "&lt;", " *", "").Replace(cell)
			}
			if row := "| " + strings.Join(cells, " | ") + " |\n"; !slices.Contains(rows, row) {
				rows = append(rows, row)
			}
		}
	}
	return strings.Join(rows, "")
}

// phrases collects the parts of a cell.
type phrases []string

func (p *phrases) add(holds bool, format string, args ...any) {
	if holds {
		*p = append(*p, fmt.Sprintf(format, args...))
	}
}

func shortNames(names []string) string {
	var short []string
	for _, name := range names {
		short = append(short, "`"+php.ShortName(name)+"`")
	}
	return strings.Join(slices.Compact(short), ", ")
}

func reachOf(r profiles.Reader) string {
	var cell phrases
	cell.add(len(r.When) > 0, "with %s", r.When)
	cell.add(len(r.Used) > 0, "code names %s", shortNames(r.Used))
	cell.add(len(r.Unused) > 0, "code does not name %s", shortNames(r.Unused))
	cell.add(r.Subclasses, "your subclasses")
	cell.add(len(r.Reads)+len(r.Tags) > 0, "%s", shortNames(slices.Concat(r.Reads, r.Tags)))
	cell.add(len(r.Except) > 0, "not %s", shortNames(r.Except))
	cell.add(len(r.On) > 0, "on a %s", strings.Join(r.On, " or "))
	cell.add(r.In.Extends != "", "in a `%s`", r.In.Extends)
	cell.add(r.In.Namespace != "", "in `%s`", r.In.Namespace)
	cell.add(r.In.Mentions != "", "in a file that names `%s`", r.In.Mentions)
	cell.add(r.In.Directory != "", "below `%s`", r.In.Directory)
	return strings.Join(cell, "; ")
}

func sightOf(r profiles.Reader) string {
	var cell phrases
	cell.add(r.Sees != "", "only %s", r.Sees)
	cell.add(r.AttributesSince.Known(), "attributes from %s", r.AttributesSince)
	cell.add(r.AnnotationsUntil.Known(), "no annotations from %s", r.AnnotationsUntil)
	cell.add(len(r.Loads) > 0, "an attribute only if each %s exists", strings.Join(r.Loads, ", "))
	cell.add(r.Hides != "", "an attribute hides its kind in the %s", r.Hides)
	cell.add(r.Mappings != "", "what the `type` of each mapping says")
	if r.Switch != nil {
		setting := "`" + r.Switch.Keys[0] + "`"
		for _, name := range r.Switch.Where {
			setting = "`" + name + "`"
		}
		if len(r.Switch.Files) > 0 {
			setting += " in `" + r.Switch.Files[0] + "`"
		}
		cell.add(true, "what %s says", setting)
	}
	cell.add(len(cell) == 0, "both")
	return strings.Join(cell, "; ")
}
