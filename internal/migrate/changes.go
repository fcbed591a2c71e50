package migrate

import (
	"slices"
	"sort"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/php"
)

// addOutput adds one group's calls to its declaration's change, and removes what they replace.
func addOutput(j *job.Job, change *printer.Change, out *convert.Output) {
	change.Removed = append(change.Removed, out.Replaced...)
	if !j.Keep {
		change.Removed = append(change.Removed, out.Source...)
	}
	if j.To == php.Attribute {
		change.Attributes = interleave(out.Decl, change.Attributes, out.Calls)
		return
	}
	change.Annotations = interleave(out.Decl, change.Annotations, out.Calls)
	// Libraries read attributes first, so what was one goes before the annotations that are there.
	if len(out.Existing) > 0 && (change.Ahead == nil || out.Existing[0].Span.Start < change.Ahead.Span.Start) {
		change.Ahead = out.Existing[0]
	}
}

// interleave adds a group's calls to those of the declaration's earlier groups.
// A call keeps its place among those of its group, and the groups alternate as their sources did.
func interleave(decl *php.Decl, calls, more []*printer.Call) []*printer.Call {
	if len(calls) == 0 {
		return slices.Clone(more)
	}
	tops := make([]php.Span, len(decl.Annotations))
	for i, a := range decl.Annotations {
		tops[i] = a.Span
	}
	slices.SortFunc(tops, func(a, b php.Span) int { return a.Start - b.Start })
	var all []*printer.Call
	for _, call := range more {
		for len(calls) > 0 && topOffset(tops, calls[0]) <= topOffset(tops, call) {
			all = append(all, calls[0])
			calls = calls[1:]
		}
		all = append(all, call)
	}
	return append(all, calls...)
}

// topOffset returns where the annotation starts that a call came from, or came out of.
func topOffset(tops []php.Span, call *printer.Call) int {
	at := call.Origin.Span.Start
	i := sort.Search(len(tops), func(i int) bool { return tops[i].End > at })
	if i < len(tops) && tops[i].Contains(at) {
		return tops[i].Start
	}
	return at
}

// dropDocblockImports removes each import in a class's docblock, such as bulton's @AddNS, whose uses all convert.
func dropDocblockImports(file *php.File, changes *printer.Changes) {
	var uses []*php.Annotation
	for _, decl := range file.Decls {
		for _, a := range decl.Annotations {
			if a.Plain && a.Borrowed != nil {
				uses = append(uses, a)
			}
		}
	}
	if len(uses) == 0 {
		return
	}
	goes := map[*php.Annotation]bool{}
	for _, change := range changes.All {
		for _, a := range change.Removed {
			goes[a] = true
		}
	}
	// settled holds the imports that are still needed, and then those that are removed already.
	settled := map[*php.Import]bool{}
	for _, a := range uses {
		if !goes[a] {
			settled[a.Borrowed] = true
		}
	}
	for _, a := range uses {
		if !settled[a.Borrowed] {
			settled[a.Borrowed] = true
			change := changes.On(a.Decl.Class())
			change.RemovedText = append(change.RemovedText, a.Borrowed.Statement)
		}
	}
}
