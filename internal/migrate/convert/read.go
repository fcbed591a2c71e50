package convert

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// firstRefusal keeps the first reason why some work cannot be done.
type firstRefusal struct{ refusal *refusal.Reason }

func (f *firstRefusal) fail(why *refusal.Reason) {
	if f.refusal == nil {
		f.refusal = why
	}
}

// reader turns metadata into nodes.
type reader struct {
	firstRefusal
	// written defines the classes as they are written, and target the attribute classes.
	written, target *symbols.Table
	notices         []refusal.Notice

	// doubts is set by Describe. It holds the first reason about each annotation, and current the one being read.
	doubts  map[*php.Annotation]string
	current *php.Annotation
	// bindsNothing takes all arguments as they are written.
	bindsNothing bool
}

func (r *reader) warn(rule string, at php.Span, format string, args ...any) {
	r.notices = append(r.notices, refusal.Notice{Rule: rule, At: at, Message: fmt.Sprintf(format, args...)})
}

// readAll reads annotations of one spelling that stand on one declaration.
func (r *reader) readAll(annotations []*php.Annotation) (nodes []*node) {
	instances := make([]*bind.Instance, len(annotations))
	for i, a := range annotations {
		instances[i] = bind.AsMeant(r.written, a)
	}
	unread := map[*bind.Instance][]bind.Unread{}
	for _, u := range bind.FindUnread(instances) {
		unread[u.Instance] = append(unread[u.Instance], u)
	}
	for _, in := range instances {
		r.current = in.Annotation
		nodes = append(nodes, r.readTop(in, unread[in], instances)...)
	}
	r.current = nil
	return r.fold(r.leaveSensio(nodes))
}

// readTop reads metadata that is not nested, and keeps the findings about it at its place.
func (r *reader) readTop(in *bind.Instance, unread []bind.Unread, neighbours []*bind.Instance) (nodes []*node) {
	earlierRefusal := r.refusal
	earlierNotices := len(r.notices)
	if n := r.withoutUnread(r.read(in), unread); n != nil {
		nodes = r.flatten(n, neighbours)
	}
	if earlierRefusal == nil {
		placeAt(in.Annotation, r.refusal)
	}
	for i := earlierNotices; i < len(r.notices); i++ {
		r.notices[i].At = within(in.Annotation, r.notices[i].At)
	}
	return nodes
}

// withoutUnread drops what the library ignores today, which may be the whole node.
func (r *reader) withoutUnread(n *node, unread []bind.Unread) *node {
	if n == nil {
		return nil
	}
	drop := func(at php.Span, reason string) {
		r.warn(refusal.Dropped, at, "dropped %s, which has no effect: %s", quoted(n.origin.Decl.File, at), reason)
	}
	for _, u := range unread {
		if u.Key == "" {
			drop(n.origin.Span, u.Reason)
			return nil
		}
		drop(n.take(u.Key).value.Span, u.Reason)
	}
	return n
}

// ChangesShape reports whether the metadata is not yet in the shape of the attribute that it becomes.
// That holds for an attribute too, if a profile moves it to another library.
func ChangesShape(a *php.Annotation, s *symbols.Signature) bool {
	return a.Spelling == php.Docblock && !a.Plain || s != nil && s.Profile != nil && s.Profile.OptIn
}

// quoted returns source text on one line.
func quoted(file *php.File, span php.Span) string {
	lines := strings.FieldsFunc(file.Text(span), func(r rune) bool { return r == '\n' || r == '\r' })
	for i, line := range lines {
		lines[i] = strings.TrimSpace(strings.TrimLeft(line, " \t*"))
	}
	return strings.Join(lines, " ")
}

// read returns nil after a refusal.
func (r *reader) read(in *bind.Instance) *node {
	if r.describes() && r.cannotBind(in) {
		return r.unbound(in.Annotation)
	}
	if why := r.whyUnreadable(in); why != nil {
		r.fail(why)
	}
	if r.refusal != nil {
		return nil
	}
	r.warnOfProblems(in)
	s := in.Signature
	n := &node{class: in.Class, signature: s, origin: in.Annotation}
	changesShape := ChangesShape(in.Annotation, s)
	if changesShape {
		n.class = s.AttributeClass(in.Class)
	}
	for _, bound := range in.Fields {
		f := r.field(in, bound)
		if r.refusal != nil {
			return nil
		}
		if !r.isDefaultNull(n, f) {
			n.fields = append(n.fields, r.coerced(n, f))
		}
	}
	if s.TakesChildren() {
		r.placeChildren(n)
	}
	if changesShape {
		r.reshape(n)
	}
	for i := range n.fields {
		r.normalize(n, &n.fields[i])
	}
	return n
}

func (r *reader) whyUnreadable(in *bind.Instance) *refusal.Reason {
	a := in.Annotation
	s := in.Signature
	leave := r.written.LeaveReason(in.Class, s)
	switch {
	case leave != "" && ChangesShape(a, s):
		return refusal.Of(a, ": %s", leave)
	case in.Err != nil && in.Plain:
		return refusal.At(in.Err.Span, "%s cannot be read: %s", a, in.Err.Message).
			Advise("correct the tag's value, or remove the tag")
	case in.Leave != "":
		return refusal.Of(a, ": %s", in.Leave)
	case in.Class == "" && in.Plain:
		return refusal.Of(a, " names no known class").Advise(`map it to an attribute under "tags" in its [[override]]`)
	case in.Err != nil:
		return refusal.At(in.Err.Span, "%s cannot be read: %s", a, in.Err.Message).
			Advise("annolint lint --fix repairs the common cases")
	case in.Class == "":
		return refusal.Of(a, " was never imported").
			Advise("add its use statement, or list it under ignored-names in annolint.toml")
	case in.Throws() != nil:
		problem := in.Throws()
		return refusal.At(problem.Span, "%s", problem.Message).Advise(bind.Remedy(problem))
	case s == nil || s.Outline:
		return refusal.At(in.NameSpan, "nothing is known about the class %s", in.Class).
			Advise("run composer install, or describe it under class-paths or [[class]] in annolint.toml")
	case s.Incomplete && s.Constructor == nil && s.NearestUsage() == nil:
		return refusal.At(in.NameSpan, "%s extends a class whose source is not here", s.Name).
			Advise("run composer install, or add the directory of " + s.UnknownBase + " to class-paths in annolint.toml")
	}
	for _, problem := range in.Problems {
		if problem.Kind == bind.Uncertain {
			return refusal.At(problem.Span, "%s", problem.Message).Advise(bind.Remedy(&problem))
		}
	}
	return nil
}

// warnOfProblems says what becomes of the faults that the library passes over.
func (r *reader) warnOfProblems(in *bind.Instance) {
	s := in.Signature
	file := in.Decl.File
	for _, problem := range in.Problems {
		switch problem.Kind {
		case bind.ArgumentType:
			takesArray := in.Spelling == php.Docblock && s.Style() == symbols.ByArray
			if takesArray && s.AttributeClass(in.Class) != s.Name {
				continue // normalize decides for a class that moves
			}
			r.warn(refusal.Coerced, problem.Span, "%s, so it becomes true", problem.Message)
		case bind.Duplicate:
			whole := quoted(file, in.Span)
			r.warn(refusal.Dropped, problem.Span, "%s; only what counts is kept of %s", problem.Message, whole)
		default:
			r.warn(refusal.Dropped, problem.Span, "%s: %s", problem.Message, quoted(file, problem.Span))
		}
	}
}

func (r *reader) field(in *bind.Instance, bound bind.Field) field {
	isArgument := func(arg php.Argument) bool { return arg.Value == bound.Value }
	return field{
		key:       bound.Key,
		value:     r.termIn(in, bound.Value),
		written:   bound.Argument.Name,
		onNewLine: bound.Argument.OnNewLine,
		direct:    (in.Spelling == php.Attribute || in.Plain) && slices.ContainsFunc(in.Args, isArgument),
	}
}

func (r *reader) term(value *php.Value) *term {
	t := &term{Value: value}
	switch value.Kind {
	case php.Object:
		n := r.read(bind.AsMeant(r.written, value.Object))
		if n == nil {
			return t
		}
		if len(n.rules().AsArray) > 0 {
			return r.asArray(n)
		}
		n.class = cmp.Or(n.rules().NestedAs, n.class)
		return objectTerm(n)
	case php.Operation:
		if literal := foldLiterals(value); literal != nil {
			literal.Span = value.Span
			t.Value = literal
		}
	case php.Array:
		for _, item := range value.Items {
			entry := termItem{value: r.term(item.Value)}
			if item.Key != nil {
				entry.key = r.term(item.Key)
			}
			t.items = append(t.items, entry)
		}
	}
	return t
}

// asArray returns the map that stands for an annotation without a class of its own.
func (r *reader) asArray(n *node) *term {
	entries := &term{Value: &php.Value{Kind: php.Array, Span: n.origin.Span}}
	for _, f := range n.fields {
		if !slices.Contains(n.rules().AsArray, f.key) {
			r.warn(refusal.Dropped, f.value.Span, "dropped %q, which has no effect in %s", f.key, n.origin)
			continue
		}
		entries.items = append(entries.items, termItem{stringTerm(f.key), f.value})
		entries.Multiline = entries.Multiline || f.onNewLine
	}
	return entries
}

// foldLiterals joins a concatenation of plain strings, and returns nil for any other operation.
func foldLiterals(value *php.Value) *php.Value {
	if value.Kind == php.String {
		return value
	}
	if value.Kind != php.Operation || value.Text != "." {
		return nil
	}
	left := foldLiterals(value.Items[0].Value)
	right := foldLiterals(value.Items[1].Value)
	if left == nil || right == nil {
		return nil
	}
	return php.NewString(left.Text + right.Text)
}
