package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// What a rule passes in is checked here, so that no text of its can become code.

func (e *Editor) checkClass(class string) string {
	class = strings.TrimPrefix(class, `\`)
	if !php.IsClassName(class) {
		e.failf("%q is not a class name", class)
	}
	return class
}

func (e *Editor) checkArgumentName(name string) {
	if !printer.IsDocblockIdentifier(name) {
		e.failf("%q is not an argument name", name)
	}
}

func (e *Editor) newCall(class string, args []php.Argument, spelling php.Spelling) *printer.Call {
	call := &printer.Call{Class: e.checkClass(class)}
	var names []string
	for _, arg := range args {
		if arg.Name != "" {
			e.checkArgumentName(arg.Name)
		}
		if arg.Name != "" && slices.Contains(names, arg.Name) {
			e.failf("%s would get the argument %q twice", call.Class, arg.Name)
		}
		names = append(names, arg.Name)
		call.Args = append(call.Args, printer.Argument{Name: arg.Name, Value: e.newTerm(arg.Value, spelling)})
	}
	e.checkOrder(call.Class, names, spelling)
	return call
}

// checkOrder takes the names of a call's arguments, with "" for a positional one.
func (e *Editor) checkOrder(class string, names []string, spelling php.Spelling) {
	// Doctrine minds the order only where it calls a constructor with named arguments.
	if spelling == php.Docblock {
		s := e.project.Symbols().Signature(class)
		if s == nil || s.Style() != symbols.ByName {
			return
		}
	}
	for i := 1; i < len(names); i++ {
		if names[i] == "" && names[i-1] != "" {
			e.failf("%s would get a positional argument after the named argument %q", class, names[i-1])
		}
	}
}

func (e *Editor) newTerm(value *php.Value, spelling php.Spelling) *printer.Term {
	term := &printer.Term{Value: value}
	if value.Kind == php.Object {
		term.Call = e.newCall(value.Object.Class, value.Object.Args, spelling)
	} else if value.Class != "" {
		e.checkClass(value.Class)
	}
	for _, item := range value.Items {
		entry := printer.Entry{Value: e.newTerm(item.Value, spelling)}
		if item.Key != nil {
			entry.Key = e.newTerm(item.Key, spelling)
		}
		term.Entries = append(term.Entries, entry)
	}
	if spelling == php.Docblock {
		e.checkForDocblock(value)
	}
	return term
}

func (e *Editor) checkForDocblock(value *php.Value) {
	if message, _ := printer.WhyNotInDocblock(value); message != "" {
		e.failf("%s", message)
	}
	for _, item := range value.Items {
		if item.Key == nil {
			continue
		}
		if message := printer.WhyNoDocblockKey(item.Key); message != "" {
			e.failf("%s", message)
		}
	}
}
