package convert

import (
	"cmp"
	"strconv"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Statement is what one metadata object says, in a form that does not depend on its spelling.
type Statement struct {
	// Class is the attribute class.
	Class string
	// Signature is that of the class as it was written.
	Signature *symbols.Signature
	Origin    *php.Annotation
	Fields    map[string]*Datum
	// IsUnbound is true where the class is not known. The keys are then as written, and unnamed values are numbered.
	IsUnbound bool
	// Doubt says why the library may make something else of the other spelling. It is usually empty.
	Doubt string
}

// Datum is a value of a statement. An array has its Entries, and an object its Statement.
type Datum struct {
	*php.Value
	Entries   []Entry
	Statement *Statement
}

// Entry is an item of an array. Key is nil where none is written.
type Entry struct{ Key, Value *Datum }

// Describe reads metadata of one library and spelling on one declaration. Unlike a conversion, it refuses nothing.
func Describe(table *symbols.Table, metadata []*php.Annotation) (statements []*Statement) {
	r := reader{written: table, target: table, doubts: map[*php.Annotation]string{}}
	for _, n := range merged(table, r.readAll(metadata)) {
		statements = append(statements, r.statementOf(n))
	}
	return statements
}

// AsWritten describes metadata without asking what its class does with the arguments.
func AsWritten(table *symbols.Table, a *php.Annotation) *Statement {
	r := reader{written: table, target: table, doubts: map[*php.Annotation]string{}, bindsNothing: true}
	return r.statementOf(r.unbound(a))
}

func (r *reader) describes() bool { return r.doubts != nil }

// fail ends a conversion. A description goes on, and notes the reason.
func (r *reader) fail(why *refusal.Reason) {
	if !r.describes() {
		r.firstRefusal.fail(why)
		return
	}
	if r.current != nil && r.doubts[r.current] == "" {
		r.doubts[r.current] = why.Message
	}
}

func (r *reader) cannotBind(in *bind.Instance) bool {
	s := in.Signature
	lacksConstructor := s != nil && s.Incomplete && s.Constructor == nil && s.NearestUsage() == nil
	return r.bindsNothing || s == nil || s.Outline || lacksConstructor || in.Err != nil || in.Leave != ""
}

func (r *reader) unbound(a *php.Annotation) *node {
	class := cmp.Or(a.Class, a.Name)
	n := &node{class: class, origin: a, isUnbound: true}
	n.signature = &symbols.Signature{Class: &classdef.Class{Name: class}}
	if a.Err != nil || a.Leave != "" {
		n.fields = []field{{key: "text", value: stringTerm(quoted(a.Decl.File, a.Span))}}
		return n
	}
	unnamed := 0
	for _, arg := range a.Args {
		key := arg.Name
		if key == "" {
			key = strconv.Itoa(unnamed)
			unnamed++
		}
		n.fields = append(n.fields, field{key: key, value: r.term(arg.Value)})
	}
	return n
}

func (r *reader) statementOf(n *node) *Statement {
	s := &Statement{
		Class:     n.class,
		Signature: n.signature,
		Origin:    n.origin,
		Fields:    make(map[string]*Datum, len(n.fields)),
		IsUnbound: n.isUnbound,
		Doubt:     r.doubts[n.origin],
	}
	for _, f := range n.fields {
		s.Fields[f.key] = r.datumOf(n.comparable(f))
	}
	return s
}

func (r *reader) datumOf(t *term) *Datum {
	if t == nil {
		return nil
	}
	d := &Datum{Value: t.Value}
	if t.object != nil {
		d.Statement = r.statementOf(t.object)
	}
	for _, item := range t.items {
		d.Entries = append(d.Entries, Entry{r.datumOf(item.key), r.datumOf(item.value)})
	}
	return d
}
