package rules

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var unread = &lint.Rule{
	ID:       "unread",
	Summary:  "the installed version, or a setting, does not read this spelling",
	Severity: lint.Error,
	Doc: `Nothing throws, and the test does not run, the setter is not called, or the entity is not mapped.

    /** @test */
    public function it_ships(): void {}

The rule finds

- PHPUnit's tags from version 12, and its attributes before 10,
- "@required" and your own constraints as annotations, from Symfony 7,
- a mapping in the spelling that its directory's driver does not read,
- Symfony's annotations where "framework.annotations" is off,
- Hyperf's annotations beside an attribute of any other library.

Metadata that stands in both spellings is fine, and so is a tag that another tool reads, such as Codeception. ` +
		`There is no fix, because a unit converts whole or not at all: run "annolint migrate".`,
	Run: func(pass *lint.Pass) {
		reportUnreadTags(pass)
		reportUnreadClasses(pass)
	},
}

func reportUnreadTags(pass *lint.Pass) {
	table := analysis.SymbolsOf(pass)
	for _, profile := range analysis.TagProfilesOf(pass) {
		if !readers.HasDroppedAnnotations(table, profile) {
			continue
		}
		for _, decl := range pass.File.Decls {
			for _, tag := range tagsWithoutAttribute(pass, profile, decl) {
				if why := analysis.ReadersOf(pass).WhyUnread(tag.Annotations[0]); why != nil {
					reportUnreadAt(pass, tag.Annotations[0].NameSpan, "@"+tag.Name+" has", why)
				}
			}
		}
	}
}

// unreadGroup is the metadata of one class that is lost for one reason. A setting loses all of it, so it counts once.
type unreadGroup struct {
	class *php.Decl
	why   readers.Objection
}

func reportUnreadClasses(pass *lint.Pass) {
	mixed := sync.OnceValue(func() map[*schema.Instance]bool { return mixedIn(pass) })
	lost := map[unreadGroup][]*schema.Instance{}
	var groups []unreadGroup
	for decl, instances := range pass.Declarations() {
		for _, in := range instances {
			// Other rules report what throws.
			if in.Class == "" || in.Plain || in.Throws() != nil {
				continue
			}
			why := analysis.ReadersOf(pass).WhyUnread(in.Annotation)
			if why == nil {
				why = readers.WhyHidden(analysis.SymbolsOf(pass), in.Annotation)
			}
			if why == nil || isProse(pass, in) || hasOtherSpelling(pass, in, instances) || mixed()[in] {
				continue
			}
			group := unreadGroup{decl.Class(), *why}
			if lost[group] == nil {
				groups = append(groups, group)
			}
			lost[group] = append(lost[group], in)
		}
	}
	for _, group := range groups {
		first := lost[group][0]
		subject := first.Annotation.String() + " has"
		if more := len(lost[group]) - 1; more > 0 {
			subject = fmt.Sprintf("%s and %d more in this class have", first.Annotation, more)
		}
		reportUnreadAt(pass, first.NameSpan, subject, &group.why)
	}
}

// hasOtherSpelling reports whether the declaration has such metadata in the other spelling too.
func hasOtherSpelling(pass *lint.Pass, in *schema.Instance, neighbours []*schema.Instance) bool {
	table := analysis.SymbolsOf(pass)
	library := classify.LibraryOf(table, in.Class)
	if library.HasTags() && len(plaintag.On(table, library.Profile, in.Decl)) > 0 {
		return true
	}
	return slices.ContainsFunc(neighbours, func(other *schema.Instance) bool {
		if other.Spelling == in.Spelling {
			return false
		}
		// A mapping may take several attributes to say what one annotation says.
		isMapping := library.Both() == profiles.BothBySetting
		return other.Is(in.Class) || isMapping && classify.LibraryOf(table, other.Class).Name == library.Name
	})
}

func reportUnreadAt(pass *lint.Pass, at php.Span, subject string, why *readers.Objection) {
	finding := pass.Report(at, "%s no effect: %s", subject, why.Message)
	finding.Help = why.Help
	if why.At.Path != "" {
		finding.Message += " (" + placeIn(pass, why.At.Path, why.At.Line) + ")"
	}
}

// placeIn returns "path:line" from the project's root.
func placeIn(pass *lint.Pass, path string, line int) string {
	relative, _ := filepath.Rel(pass.Index.Composer.Root, path)
	return fmt.Sprintf("%s:%d", filepath.ToSlash(relative), line)
}
