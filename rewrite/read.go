package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// reader turns metadata into nodes. It keeps the first reason why that cannot be done.
type reader struct {
	// index defines the classes as written, and attributes the attribute classes.
	index, attributes *schema.Index
	refusal           *refusal
	notices           []notice
}

func (r *reader) fail(why *refusal) {
	if r.refusal == nil {
		r.refusal = why
	}
}

func (r *reader) warn(rule string, at php.Span, format string, args ...any) {
	r.notices = append(r.notices, notice{rule, at, fmt.Sprintf(format, args...)})
}

// bind takes an annotation that its library no longer reads for what it meant when it did.
func bind(index *schema.Index, a *php.Annotation) *schema.Instance {
	return index.BindTo(a, bindSignature(index, a))
}

func bindSignature(index *schema.Index, a *php.Annotation) *schema.Signature {
	s := index.Signature(a.Class)
	if a.Spelling == php.Docblock && !a.Plain && (s == nil || !s.Annotation) {
		if last := index.LastAnnotationSignature(a.Class); last != nil {
			s = last
		}
	}
	return s
}

// readAll reads annotations of one spelling that stand on one declaration.
func (r *reader) readAll(annotations []*php.Annotation) (nodes []*node) {
	instances := make([]*schema.Instance, len(annotations))
	for i, a := range annotations {
		instances[i] = bind(r.index, a)
	}
	unread := map[*schema.Instance][]schema.Unread{}
	for _, u := range schema.FindUnread(instances) {
		unread[u.Instance] = append(unread[u.Instance], u)
	}
	for _, in := range instances {
		n := r.read(in)
		for _, u := range unread[in] {
			if n == nil {
				continue
			}
			dropped := in.Span
			if u.Key == "" {
				n = nil
			} else {
				dropped = n.take(u.Key).value.Span
			}
			r.warn("dropped", dropped, "dropped %s, which has no effect: %s", quoted(in.Decl.File, dropped), u.Reason)
		}
		if n != nil {
			nodes = append(nodes, r.flatten(n, instances)...)
		}
	}
	return r.fold(nodes)
}

// changesShape reports whether the metadata is not yet in the shape of the attribute that it becomes.
func changesShape(a *php.Annotation, s *schema.Signature) bool {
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
func (r *reader) read(in *schema.Instance) *node {
	s := in.Signature
	if why := r.unreadable(in); why != nil {
		r.fail(why)
		return nil
	}
	for _, problem := range in.Problems {
		if problem.Rule == "argument-type" && r.index.AttributeClass(in.Class, s) != s.Name && in.Spelling == php.Docblock && s.Style() == schema.ByArray {
			continue // normalize decides for a class that moves
		} else if problem.Rule == "argument-type" {
			r.warn("coerced", problem.Span, "%s, so it becomes true", problem.Message)
		} else if problem.Rule == "duplicate" {
			r.warn("dropped", problem.Span, "%s; only what counts is kept of %s", problem.Message, quoted(in.Decl.File, in.Span))
		} else {
			r.warn("dropped", problem.Span, "%s: %s", problem.Message, quoted(in.Decl.File, problem.Span))
		}
	}
	n := &node{class: in.Class, signature: s, origin: in.Annotation}
	if changesShape(in.Annotation, s) {
		n.class = r.index.AttributeClass(in.Class, s)
	}
	for _, bound := range in.Fields {
		f := field{key: bound.Key, value: r.term(bound.Value), written: bound.Argument.Name, onNewLine: bound.Argument.OnNewLine}
		f.direct = (in.Spelling == php.Attribute || in.Plain) && slices.ContainsFunc(in.Args, func(arg php.Argument) bool { return arg.Value == bound.Value })
		if r.refusal != nil {
			return nil
		} else if !r.isDefaultNull(n, f) {
			n.fields = append(n.fields, f)
		}
	}
	for i := range n.fields {
		r.coerce(n, &n.fields[i])
	}
	if s.TakesChildren() {
		r.placeChildren(n)
	}
	if changesShape(in.Annotation, s) {
		r.reshape(n)
	}
	for i := range n.fields {
		r.normalize(n, &n.fields[i])
	}
	return n
}

func (r *reader) unreadable(in *schema.Instance) *refusal {
	s := in.Signature
	switch leave := r.index.LeaveReason(in.Class, s); {
	case leave != "" && changesShape(in.Annotation, s):
		return refuse(in.NameSpan, "%s: %s", in.Annotation, leave)
	case in.Err != nil && in.Plain:
		return refuse(in.Err.Span, "%s cannot be read: %s", in.Annotation, in.Err.Message)
	case in.Leave != "":
		return refuse(in.NameSpan, "%s: %s", in.Annotation, in.Leave)
	case in.Class == "" && in.Plain:
		return refuse(in.NameSpan, "%s names no known class", in.Annotation).advise(`map it to an attribute under "tags" in its [[override]]`)
	case in.Err != nil:
		return refuse(in.Err.Span, "%s cannot be read: %s", in.Annotation, in.Err.Message).advise("annolint lint --fix repairs the common cases")
	case in.Class == "":
		return refuse(in.NameSpan, "%s was never imported", in.Annotation).advise("add its use statement, or list it under ignored-names in annolint.toml")
	case in.Throws() != nil:
		problem := in.Throws()
		return refuse(problem.Span, "%s", problem.Message).advise(suggest.Question(problem.Suggestion))
	case s == nil || s.Outline:
		return refuse(in.NameSpan, "nothing is known about the class %s", in.Class).
			advise("run composer install, or describe it under class-paths or [[class]] in annolint.toml")
	case s.Incomplete && s.Constructor == nil && s.NearestUsage() == nil:
		return refuse(in.NameSpan, "%s extends a class whose source is not here", s.Name).advise("run composer install")
	}
	for _, problem := range in.Problems {
		if problem.Rule == "" {
			return refuse(problem.Span, "%s", problem.Message)
		}
	}
	return nil
}

func (r *reader) term(value *php.Value) *term {
	t := &term{Value: value}
	switch value.Kind {
	case php.Object:
		if t.object = r.read(bind(r.index, value.Object)); t.object != nil && len(t.object.signature.Rules.AsArray) > 0 {
			return asArray(t.object, t.object.signature.Rules.AsArray)
		} else if t.object != nil {
			return objectTerm(t.object)
		}
	case php.Operation:
		if literal := foldLiterals(value); literal != nil {
			literal.Span, t.Value = value.Span, literal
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

// foldLiterals joins a concatenation of plain strings, and returns nil for any other operation.
func foldLiterals(value *php.Value) *php.Value {
	if value.Kind == php.String {
		return value
	} else if value.Kind != php.Operation || value.Text != "." {
		return nil
	}
	left, right := foldLiterals(value.Items[0].Value), foldLiterals(value.Items[1].Value)
	if left == nil || right == nil {
		return nil
	}
	return php.NewString(left.Text + right.Text)
}

// isDefaultNull finds a null that a library's constructor takes for "not given".
func (r *reader) isDefaultNull(n *node, f field) bool {
	s := n.signature
	if target := r.attributes.Signature(n.class); f.value.Kind == php.Null && s.Rules.DropsNull && target != nil && target.Parameter(f.key) != nil && target.Parameter(f.key).DefaultsToNull {
		if !f.direct {
			r.fail(refuse(f.value.Span, "%s: the attribute takes null for no %q at all", n.origin, f.key).advise("remove the key"))
		}
		return true
	}
	if f.value.Kind != php.Null || !s.TakesArray() || !r.index.HasLibraryConstructor(s) || s.Parameter(f.key) == nil || s.Parameter(f.key).Required {
		return false
	}
	// In Doctrine's array, null overwrites a default, and for a list becomes an empty one.
	property := s.Property(f.key)
	return s.Parameter(f.key).DefaultsToNull && (f.direct || property != nil && !property.HasValue && !slices.Contains(s.Rules.Lists, f.key))
}

// coerce applies the weak typing of the parameter or property that took the value.
func (r *reader) coerce(n *node, f *field) {
	s, declared := n.signature, ""
	if parameter := s.Parameter(f.key); parameter != nil && (f.direct || n.origin.Spelling == php.Docblock && s.Style() == schema.ByName) {
		declared = parameter.Type
	} else if property := s.Property(f.key); property != nil && s.Style() == schema.ByProperty {
		declared = property.Type
	}
	if coerced, fit := r.index.Coerce(f.value.Value, declared, n.origin.Decl); fit == schema.Coerced {
		f.value = &term{Value: coerced}
	}
}

// normalize gives a value that bypassed the parameters the type that the attribute declares,
// where the library would treat the two alike.
func (r *reader) normalize(n *node, f *field) {
	s, decl, target := n.signature, n.origin.Decl, r.attributes.Signature(n.class)
	actual := r.index.Evaluate(f.value.Value, decl)
	if target == nil || actual == nil {
		return
	}
	coerced, fit := r.index.Coerce(f.value.Value, typeOf(target.Parameter(f.key)), decl)
	switch {
	case slices.Contains(s.Rules.Lists, f.key) && actual.Kind == php.String && (fit == schema.Mismatch || s.Rules.Merge == f.key || s.TakesArray()):
		f.value = listOf([]*term{f.value}, false)
	case fit != schema.Coerced || s.Rules.Keys == "":
	case coerced.Kind == php.Bool && s.Name != target.Name && schema.ReadsAsFalse(actual):
		// Another class may print the value rather than test it, and then neither boolean is right.
	case coerced.Kind == php.Bool || actual.Kind == php.String && coerced.String() == actual.Text || coerced.Kind == php.String && coerced.Text == actual.String() && !target.TakesArray():
		if !target.TakesArray() {
			r.warn("coerced", f.value.Span, "%s: %s becomes %s, the type that the attribute takes for %q", n.origin, actual, coerced, f.key)
		}
		f.value = &term{Value: coerced}
	}
}

func typeOf(parameter *schema.Parameter) string {
	if parameter == nil {
		return ""
	}
	return parameter.Type
}
