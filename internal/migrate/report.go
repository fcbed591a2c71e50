package migrate

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// report says what the last attempt converts, and why it leaves the rest.
func report(a *attempt) Result {
	var result Result
	for _, file := range a.files {
		r := fileReport{attempt: a, result: &result, printed: file, said: map[saidKey]bool{}}
		r.reportGroups()
		r.reportFile()
		r.reportComments()
		if change, changes := a.changeOf(file); changes {
			result.Changes = append(result.Changes, change)
		}
	}
	result.Diagnostics = append(result.Diagnostics, readerCalls(a.job)...)
	analysis.Sort(result.Diagnostics)
	result.Steps = a.steps(&result)
	return result
}

func (a *attempt) changeOf(printed *printedFile) (change textedit.Change, changes bool) {
	file := printed.file
	text := printed.text
	if a.job.To == php.Docblock && a.job.PHPOf(file).Before(semver.Version{8}) {
		text = printer.ForPHP7(file.Path, text)
	}
	return textedit.Change{Path: file.Path, Before: file.Source, After: text}, text != file.Source
}

// fileReport adds one file's findings and counts to the result, and says each error once for a place.
type fileReport struct {
	*attempt
	result  *Result
	printed *printedFile
	said    map[saidKey]bool
}

type saidKey struct {
	at      php.Span
	message string
}

func (r *fileReport) warn(notice refusal.Notice) {
	finding := &analysis.Diagnostic{Rule: notice.Rule, Message: notice.Message, File: r.printed.file, Span: notice.At}
	r.result.Diagnostics = append(r.result.Diagnostics, finding)
}

// helpFor makes sure that a reason says how to go on. A profile's "leave" may do so itself, after a semicolon.
func helpFor(rule string, why *refusal.Reason) string {
	if why.Help != "" || rule != Left || strings.Contains(why.Message, "; ") {
		return why.Help
	}
	return "convert this one by hand, or keep it as it is"
}

func (r *fileReport) leave(rule string, why *refusal.Reason) {
	key := saidKey{at: why.At, message: why.Message}
	if r.said[key] {
		return
	}
	r.said[key] = true
	r.result.Diagnostics = append(r.result.Diagnostics, &analysis.Diagnostic{
		Rule:     rule,
		Severity: analysis.Error,
		Message:  why.Message,
		Help:     helpFor(rule, why),
		File:     r.printed.file,
		Span:     why.At,
	})
}

func (r *fileReport) reportGroups() {
	for _, g := range r.printed.groups {
		hasBothAlready := r.job.Keep && g.Fresh == nil
		if !g.Asked || hasBothAlready {
			continue
		}
		r.result.count(g.Library, len(g.Source), r.decision.Converts(g))
		r.reportGroup(g)
		r.noteAssumptions(g)
	}
}

func (r *fileReport) reportGroup(g *plan.Group) {
	if g.IsKept {
		return
	}
	at := g.Source[0].NameSpan
	if why := r.decision.Refusal(g); why != nil {
		r.leave(Left, why)
		return
	}
	if blocker := r.decision.Blocker(g); blocker != nil {
		r.leave(HeldBack, refusal.At(at, "this must convert together with %s, which is left", r.placeOf(blocker)))
		return
	}
	if why := r.whyUnread(g, r.decision.Holder(g)); why != nil {
		r.leave(HeldBack, why)
		return
	}
	if holder := r.decision.Holder(g); holder != nil {
		state := "is left"
		help := "follow the finding there first"
		if !r.job.Covers(holder.Decl.File) {
			state = "is outside the given paths"
			help = "add " + r.job.Display(holder.Decl.File.Path) + " to the paths"
		}
		if holder.Decl.File.Err != nil {
			help = "correct the PHP syntax there first"
		}
		const format = "one setting picks the spelling for all of %s, and %s %s"
		r.leave(HeldBack, refusal.At(at, format, g.Library.Title, r.placeOf(holder), state).
			Advise(help+", or pass --partial"))
		return
	}
	for _, notice := range g.Notices {
		// With --keep the old text stays, so nothing is dropped.
		if !r.job.Keep || notice.Rule != refusal.Dropped {
			r.warn(notice)
		}
	}
}

// placeOf returns where the reason stands that a group is not converted.
func (r *fileReport) placeOf(g *plan.Group) string {
	if why := r.decision.Refusal(g); why != nil {
		return r.job.Place(g.Decl.File, why.At.Start)
	}
	return r.job.PlaceOf(g.Fresh)
}

func (r *fileReport) noteAssumptions(g *plan.Group) {
	table := r.job.ViewOf(g.Decl.File).Symbols()
	if r.job.To == php.Attribute && !table.Versions.PHP().Known() {
		r.result.assume("PHP " + r.job.PHP.String())
	}
	for _, a := range g.Source {
		s := table.Meant(a)
		isAssumed := s != nil && s.Decl == nil && s.Release.Assumed && s.Release.Version.Known()
		if isAssumed && table.AbsentPackage(a.Class) == "" {
			r.result.assume(s.Release.Package + " " + s.Release.Version.String())
		}
	}
}

// reportFile covers what is in no group: a syntax error, pre-release attributes, and own classes.
func (r *fileReport) reportFile() {
	printed := r.printed
	if err := printed.file.Err; err != nil {
		r.leave("php-syntax", refusal.At(err.Span, "%s", err.Message).
			Advise(`correct the file, or list it under "exclude" in annolint.toml`))
	}
	if printed.drafts > 0 {
		r.result.count(classify.Draft, printed.drafts, printed.draftsRefusal == nil)
		if printed.draftsRefusal != nil {
			r.leave(Left, printed.draftsRefusal)
		}
	}
	for _, decl := range printed.file.Decls {
		if decl.Kind == php.Class {
			r.reportClass(decl)
		}
	}
}

func (r *fileReport) reportClass(class *php.Decl) {
	blocked := r.own.Blocked
	if why := blocked.Why(class.Name); why != nil {
		r.leave(Left, refusal.At(class.NameSpan, "%s", blocked.Message(class.Name)).Advise(why.Help))
		return
	}
	if why := blocked.WhyKeepsParent(class.Name); why != nil {
		const format = "%s still extends Doctrine's Annotation, so its attributes take one array: %s"
		r.result.Diagnostics = append(r.result.Diagnostics, &analysis.Diagnostic{
			Rule:    KeptParent,
			Message: fmt.Sprintf(format, class.Name, why.Reason),
			Help:    why.Help,
			File:    class.File,
			Span:    class.NameSpan,
		})
	}
}

// reportComments covers the annotations that are on no declaration, or that Doctrine does not see.
func (r *fileReport) reportComments() {
	if r.job.To != php.Attribute {
		return
	}
	table := r.job.Symbols()
	for _, comment := range r.printed.file.Comments {
		for _, a := range comment.Annotations {
			if a.Dormant == php.Live {
				continue
			}
			library := classify.LibraryOf(table, a.Class)
			switch {
			case !r.job.Selects(library):
			case classify.IsScannedFor(table, a):
				r.leave(Left, refusal.Of(a, " is not in the docblock of a declaration that can carry it").
					Advise("move it to the docblock of a class or member"))
				r.result.count(library, 1, false)
			case classify.IsDormantMetadata(table, a):
				message := fmt.Sprintf("%s stays as it is, because Doctrine does not see it: %s", a, a.Dormant)
				r.warn(refusal.Notice{Rule: refusal.Dormant, At: a.NameSpan, Message: message})
			}
		}
	}
}
