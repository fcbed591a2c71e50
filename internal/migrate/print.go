package migrate

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/ownclass"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// request is what an attempt asks of one file.
type request struct {
	file *php.File
	// groups holds all of the file's, and converting those that convert.
	groups, converting []*plan.Group
	// own holds the file's classes that change.
	own     []*php.Decl
	retired ownclass.Retired
}

func (a *attempt) requestFor(file *php.File, groups []*plan.Group, retired ownclass.Retired) request {
	r := request{file: file, groups: groups, own: a.own.In(file), retired: retired}
	for _, g := range groups {
		if a.decision.Converts(g) {
			r.converting = append(r.converting, g)
		}
	}
	return r
}

func (r request) equals(other request) bool {
	differs := func(class *php.Decl) bool { return r.retired[class] != other.retired[class] }
	return slices.Equal(r.converting, other.converting) && !slices.ContainsFunc(r.own, differs)
}

// outputs returns those for the declarations, and then those for their parameters.
func (r request) outputs() []*convert.Output {
	var own, moved []*convert.Output
	for _, g := range r.converting {
		own = append(own, g.Outputs[0])
		moved = append(moved, g.Outputs[1:]...)
	}
	return append(own, moved...)
}

// printedFile is a file's new text, and what the self-check found against it.
type printedFile struct {
	request
	text    string
	refused plan.Refusals
	faults  []ownclass.Fault
	// drafts counts the pre-release attributes. draftsRefusal is why they stay, or nil.
	drafts        int
	draftsRefusal *refusal.Reason
}

// print writes the file with what converts, and checks the result.
func (d *draft) print(r request) (printed *printedFile) {
	printed = &printedFile{request: r, text: r.file.Source}
	// A panic leaves the file, and with it the units that it is part of.
	defer func() {
		if cause := recover(); cause != nil {
			printed.leaveAll(fmt.Sprint(cause))
		}
	}()
	var changes printer.Changes
	code := d.own.Change(r.file, r.retired, &changes)
	edits := code.Edits
	if d.job.To == php.Attribute && d.job.Selects(classify.Draft) {
		draftEdits, count := printer.AllDraftEdits(r.file)
		edits = append(edits, draftEdits...)
		printed.drafts = count
	}
	outputs := r.outputs()
	for _, out := range outputs {
		addOutput(d.job, changes.On(out.Decl), out)
	}
	dropDocblockImports(r.file, &changes)
	if len(changes.All) == 0 && len(edits) == 0 {
		return printed
	}
	after := d.job.ViewIn(d.own.After, r.file)
	fix := printer.NewFile(after, r.file, changes.RemovedSpans()).Fix(&changes)
	fix.Edits = append(fix.Edits, edits...)
	conversion := selfcheck.Conversion{
		Before:       r.file,
		Text:         textedit.Apply(d.job.Symbols(), r.file, fix),
		Outputs:      outputs,
		Replacements: map[php.Span][]*php.Annotation{},
		Constructed:  code.Constructed,
		Detached:     code.Detached,
	}
	for _, g := range r.converting {
		conversion.Notices = append(conversion.Notices, g.Notices...)
		for source, replacements := range g.Replacements {
			conversion.Replacements[source.NameSpan] = replacements
		}
	}
	for _, change := range changes.All {
		conversion.Edited = append(conversion.Edited, change.Decl)
	}
	mismatches := selfcheck.Check(d.job, after, conversion)
	if len(mismatches) == 0 {
		printed.text = conversion.Text
	}
	for _, mismatch := range mismatches {
		printed.blame(mismatch)
	}
	return printed
}

// blame refuses the groups on the declaration of a mismatch. Where it has none, an import
// changed what a name means there, and all that changes in the file is suspect.
func (p *printedFile) blame(mismatch selfcheck.Mismatch) {
	isThere := func(out *convert.Output) bool { return out.Decl == mismatch.Decl }
	var suspects []*plan.Group
	for _, g := range p.converting {
		if slices.ContainsFunc(g.Outputs, isThere) {
			suspects = append(suspects, g)
		}
	}
	if len(suspects) == 0 {
		suspects = p.converting
	}
	for _, g := range suspects {
		p.refuse(g, placed(mismatch.Reason, g.Source[0].NameSpan))
	}
	if len(suspects) == 0 || mismatch.Unparsable {
		p.blockOwnClasses(ownclass.Obstacle{Reason: mismatch.Message, Help: mismatch.Help})
		p.draftsRefusal = placed(mismatch.Reason, firstDraftIn(p.file))
	}
}

// placed gives a place to a reason about the file as a whole.
func placed(why *refusal.Reason, at php.Span) *refusal.Reason {
	if why.At != (php.Span{}) {
		return why
	}
	return &refusal.Reason{At: at, Message: why.Message, Help: why.Help}
}

func firstDraftIn(file *php.File) php.Span {
	for _, decl := range file.Decls {
		for _, a := range decl.Attributes {
			if a.Draft {
				return a.NameSpan
			}
		}
	}
	return php.Span{}
}

func (p *printedFile) leaveAll(cause string) {
	for _, g := range p.converting {
		p.refuse(g, refusal.Panicked(g.Source[0], cause))
	}
	p.blockOwnClasses(ownclass.Obstacle{Reason: "internal error: " + cause, Help: refusal.ReportFault})
	p.draftsRefusal = refusal.At(firstDraftIn(p.file), "internal error: %s", cause).Advise(refusal.ReportFault)
}

func (p *printedFile) refuse(g *plan.Group, why *refusal.Reason) {
	if p.refused == nil {
		p.refused = plan.Refusals{}
	}
	if p.refused[g] == nil {
		p.refused[g] = why
	}
}

func (p *printedFile) blockOwnClasses(why ownclass.Obstacle) {
	p.faults = nil
	for _, class := range p.own {
		p.faults = append(p.faults, ownclass.Fault{Class: class, Obstacle: why})
	}
}
