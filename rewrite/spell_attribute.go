package rewrite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

func (s *speller) attribute(n *node, nested bool) *call {
	target := s.index.Signature(n.class)
	if why := s.whyNoAttribute(n, target, nested); why != nil {
		return s.fail(why)
	}
	source := n.signature
	c := &call{class: n.class, origin: n.origin}
	// The array that Doctrine would pass is right whatever the constructor does with it.
	canPassArray := !n.origin.Plain && target.TakesArray() && source.Style() == schema.ByArray && (source.Rules.Attribute == "" || target.Is(source.Name) || source.Is(target.Name))
	if canPassArray && !s.index.HasLibraryConstructor(target) {
		c.args = s.asOneArray(n, target)
		return c
	}
	var leftOver []field
	for _, f := range n.fields {
		if name, fits := s.parameterFor(n, f, target, len(c.args)); fits {
			c.args = append(c.args, s.argument(name, f))
		} else {
			leftOver = append(leftOver, f)
		}
	}
	missing := missingParameter(target, c.args)
	options := slices.IndexFunc(target.Parameters, func(p schema.Parameter) bool { return target.TakesOptions(p.Name) })
	switch {
	case len(leftOver) == 0 && missing == "":
	case options >= 0 && missing == "" && canUseOptions(target, c.args, leftOver, options):
		name := target.Parameters[options].Name
		if options == 0 && (target.Constructor.Name != target.Name || name != "options") {
			name = ""
		}
		c.args = append(c.args, argument{name, s.optionMap(leftOver, target), leftOver[0].onNewLine && len(c.args) > 0})
	case canPassArray:
		c.args = s.asOneArray(n, target)
	case len(leftOver) == 0:
		return s.fail(refuse(n.origin.NameSpan, "the attribute %s needs the argument %q", target.Name, missing).advise(cmp.Or(source.Rules.Advice, "add it to the annotation")))
	default:
		return s.fail(whyNoParameter(n, leftOver[0], target))
	}
	if len(c.args) > 0 && c.args[0].name != "" {
		c.args = positionalFirst(c.args)
	}
	return c
}

func (s *speller) whyNoAttribute(n *node, target *schema.Signature, nested bool) *refusal {
	at, source := n.origin.NameSpan, n.signature
	since := source.Rules.AttributesSince
	if !since.Known() && source.Profile != nil {
		since = source.Profile.AttributesSince
	}
	switch release := source.Release; {
	case s.php.Before(config.Version{8}):
		return refuse(at, "attributes need PHP 8.0, and the project supports %s", s.php).advise(`raise "php" in composer.json, or pass --php 8.1`)
	case !release.Reached(since) && !(s.requested && n.origin.Plain):
		return refuse(at, "%s reads this as an attribute from version %s, and the project has %s", release.Package, since, release.Version).
			advise("upgrade " + release.Package + " first")
	case nested && s.php.Before(config.Version{8, 1}):
		return refuse(at, `a nested annotation becomes "new", which needs PHP 8.1, and the project supports %s`, s.php).
			advise(`raise "php" in composer.json, or pass --php 8.1`)
	case target == nil || target.Outline:
		return refuse(at, "%s: the class %s does not exist in this version of its library", n.origin, n.class).advise("upgrade the library first")
	case target.Profile != source.Profile && source.Profile != nil && source.Profile.OptIn && !s.index.SurelyExists(target):
		return refuse(at, "%s: it is not certain that the project has %s", n.origin, target.Name).advise("give the version of " + target.Release.Package + " under [versions]")
	case target.IsOwn() && (!target.Attribute && !nested || len(target.Parameters) == 0 && len(n.fields) > 0):
		message, help := s.whyNotMetadata(target)
		return refuse(at, "%s: %s", n.origin, message).advise(help)
	case nested:
	case !target.Attribute:
		return refuse(at, "%s: the class %s is no attribute in this version of its library", n.origin, target.Name).advise("upgrade the library, or replace the annotation by hand")
	case !target.AttributeTargets.Allows(schema.TargetOf(s.decl)) || s.decl.IsProperty() && !target.AttributeTargets.Allows(schema.OnProperty):
		return refuse(at, "as an attribute, %s can stand only %s", n.origin, target.AttributeTargets)
	}
	return nil
}

// parameterFor returns the name to pass a field by, which is empty for its position.
func (s *speller) parameterFor(n *node, f field, target *schema.Signature, position int) (name string, fits bool) {
	parameter := target.Parameter(f.key)
	if len(target.Parameters) == 0 {
		return "", false
	} else if parameter == nil && target.Variadic() && (n.signature.Style() == schema.ByName || n.origin.Plain) {
		return f.key, true
	}
	first := &target.Parameters[0]
	if f.key == target.UnnamedKey() && target.TakesOptions(first.Name) && (f.written == "" || f.written == "value" || parameter == nil) && s.goesFirst(f, target) {
		return "", true
	} else if parameter == nil || target.TakesOptions(f.key) {
		return "", false
	}
	_, fit := s.index.Coerce(f.value.Value, parameter.Type, s.decl)
	if target.TakesArray() && n.signature.Style() == schema.ByArray {
		if fit == schema.Unsure && slices.Contains(target.Rules.Lists, f.key) || f.value.Kind == php.Null || parameter == first && s.mayPassForOptions(f, target) {
			return "", false
		}
	}
	if fit == schema.Mismatch || fit == schema.Coerced {
		return "", false
	}
	inPlace := parameter == first || position < len(target.Parameters) && parameter == &target.Parameters[position] && n.signature.Style() == schema.ByName &&
		!slices.ContainsFunc(n.fields[:position], func(earlier field) bool { return earlier.written != "" }) && target.Profile == nil
	wasUnnamed := f.written == "" || f.written == "value" && f.key != "value"
	if n.origin.Plain && f.written == "" && position < len(target.Parameters) && parameter == &target.Parameters[position] || inPlace && wasUnnamed && (target.Rules.Positional != "never" || f.key == "value") {
		return "", true
	}
	return f.key, true
}

// goesFirst reports whether a parameter for options would take the value for the unnamed one.
func (s *speller) goesFirst(f field, target *schema.Signature) bool {
	actual := s.index.Evaluate(f.value.Value, s.decl)
	if actual == nil {
		return false
	}
	_, fit := s.index.Coerce(actual, target.Parameters[0].Type, s.decl)
	switch target.Rules.Positional {
	case "scalar":
		return fit == schema.Fits && actual.Kind == php.String
	case "list":
		return fit == schema.Fits && (actual.Kind == php.Object || f.value.isList() && len(f.value.items) > 0)
	}
	return false
}

// mayPassForOptions reports whether the first parameter could mistake the value for Doctrine's array.
func (s *speller) mayPassForOptions(f field, target *schema.Signature) bool {
	actual := s.index.Evaluate(f.value.Value, s.decl)
	if actual == nil || actual.Kind != php.Array {
		return false
	} else if f.key == target.Rules.Direct {
		return !schema.HoldsOnlyObjects(actual) || slices.ContainsFunc(actual.Items, func(item php.Item) bool {
			return item.Key == nil || item.Key.Text == "value" || target.Parameter(item.Key.Text) != nil
		})
	}
	return !actual.IsList() || len(actual.Items) == 0 || target.Rules.Positional == "never"
}

func missingParameter(target *schema.Signature, args []argument) string {
	positional := len(slices.DeleteFunc(slices.Clone(args), func(arg argument) bool { return arg.name != "" }))
	for i, parameter := range target.Parameters {
		if parameter.Required && i >= positional && !slices.ContainsFunc(args, func(arg argument) bool { return arg.name == parameter.Name }) {
			return parameter.Name
		}
	}
	return ""
}

// canUseOptions reports whether a map of options can stand beside the other arguments.
func canUseOptions(target *schema.Signature, args []argument, leftOver []field, options int) bool {
	first := target.Parameters[0].Name
	for _, arg := range args {
		// A first argument that is an array is merged into the options, where a list gets lost.
		if (arg.name == "" || arg.name == first) && (options == 0 || arg.value.Kind == php.Array) {
			return false
		}
	}
	return !slices.ContainsFunc(leftOver, func(f field) bool { return f.key == first || !target.AcceptsKey(f.key) }) &&
		(target.TakesArray() || target.Rules.Keys == "setters")
}

func (s *speller) optionMap(fields []field, target *schema.Signature) *term {
	options := &term{Value: &php.Value{Kind: php.Array}}
	for _, f := range fields {
		key := f.key
		if !target.AcceptsKey(key) {
			key = map[bool]string{true: "value", false: f.written}[f.written == ""]
		}
		options.items = append(options.items, termItem{stringTerm(key), s.term(f.value)})
		options.Multiline = options.Multiline || f.onNewLine
	}
	return options
}

func (s *speller) asOneArray(n *node, target *schema.Signature) []argument {
	if len(n.fields) == 0 && !target.Parameters[0].Required {
		return nil
	}
	return []argument{{value: s.optionMap(n.fields, target)}}
}

func whyNoParameter(n *node, f field, target *schema.Signature) *refusal {
	what := fmt.Sprintf("%q", f.key)
	if f.key == "" || f.key == "value" && f.written == "" {
		what = "its unnamed value"
	}
	at := f.value.Span
	if at.Empty() {
		at = n.origin.NameSpan
	}
	if parameter := target.Parameter(f.key); parameter != nil {
		return refuse(at, "%s: the attribute takes %s only as %s", n.origin, what, parameter.Type).advise(cmp.Or(n.signature.Rules.Advice, "change the value"))
	}
	return refuse(at, "%s: the attribute %s has no parameter for %s", n.origin, target.Name, what).advise(cmp.Or(n.signature.Rules.Advice, "remove it, or convert this one by hand"))
}
