package rewrite

import (
	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// call is a class and its arguments, ready to be printed in one spelling.
type call struct {
	class string
	// origin lends its way of writing the name. It may be nil.
	origin *php.Annotation
	args   []argument
	// tag is set for a plain tag, whose text is tagValue.
	tag      *schema.Tag
	tagValue string
}

type argument struct {
	// name is empty for a positional argument.
	name      string
	value     *term
	onNewLine bool
}

// speller turns the nodes of one declaration into calls. It keeps the first reason why that cannot be done.
type speller struct {
	// index defines the classes as they will be.
	index   *schema.Index
	to      php.Spelling
	php     config.Version
	decl    *php.Decl
	refusal *refusal
	// requested is true when --only names the library, which for plain tags overrules the installed version.
	requested bool
	// whyNotMetadata explains why a project's own class was not converted.
	whyNotMetadata func(class *schema.Signature) (message, help string)
}

func (s *speller) fail(why *refusal) *call {
	if s.refusal == nil {
		s.refusal = why
	}
	return nil
}

func (s *speller) spell(n *node, nested bool) *call {
	if s.to == php.Attribute {
		return s.attribute(n, nested)
	} else if profile := n.signature.Profile; profile != nil && len(profile.Tags) > 0 && !n.signature.Annotation {
		return s.tag(n, profile)
	}
	return s.annotation(n, nested)
}

func (s *speller) term(t *term) *term {
	spelled := &term{Value: t.Value}
	if s.to == php.Docblock {
		s.checkDocblockValue(t)
	}
	if t.object != nil {
		spelled.call = s.spell(t.object, true)
	}
	for _, item := range t.items {
		entry := termItem{value: s.term(item.value)}
		if item.key != nil {
			entry.key = s.term(item.key)
		}
		spelled.items = append(spelled.items, entry)
	}
	return spelled
}

func (s *speller) argument(name string, f field) argument {
	return argument{name, s.term(f.value), f.onNewLine}
}

// positionalFirst moves the one positional argument to the front.
func positionalFirst(args []argument) []argument {
	for i, arg := range args {
		if arg.name == "" && i > 0 {
			copy(args[1:], args[:i])
			args[0] = arg
			break
		}
	}
	return args
}
