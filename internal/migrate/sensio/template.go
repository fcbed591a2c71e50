package sensio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

func (d *judge) judgeTemplate(a *action) {
	d.judgeInheritedInvoke(a, template)
	d.refuseSeveral(a, template, symfonyTemplate)
	it := d.effective(a, template)
	if it == nil {
		return
	}
	if mayReturnForm(a.method) {
		d.refuse(it, fmt.Sprintf("%s may return a form, which Symfony turns into its view, with status 422 if invalid", a),
			"return $form->createView()")
	}
	if !mayReturnNothing(a.method) {
		return
	}
	const help = "return the template's variables from the method, as an array"
	if _, isAll := d.texts(d.value(it, "vars"), it.Decl); !isAll {
		d.refuse(it, `it is not known which variables its "vars" name`, help)
	}
	for _, name := range d.defaultVariables(a, it) {
		parameter := a.parameter(name)
		if parameter == nil || !d.isSameInAttributes(a, parameter) {
			const format = "when %s returns nothing, Sensio takes %q from the request's attributes, " +
				"and Symfony from the arguments"
			d.refuse(it, fmt.Sprintf(format, a, name), help)
		}
	}
}

// defaultVariables returns the request's attributes that Sensio gives to the template if the method returns null.
func (d *judge) defaultVariables(a *action, it *item) []string {
	names, _ := d.texts(d.value(it, "vars"), it.Decl)
	if len(names) > 0 {
		return names
	}
	for _, parameter := range a.method.Members {
		names = append(names, parameter.Name)
	}
	return names
}

// templateReading returns the action's Template if it may take a variable from the request's attributes, or nil.
func (d *judge) templateReading(a *action, name string) *item {
	it := d.effective(a, template)
	// FOSRest's View extends Template, and renders none.
	if it == nil || strings.HasPrefix(it.Class, `FOS\RestBundle\`) {
		return nil
	}
	if mayReturnNothing(a.method) && slices.Contains(d.defaultVariables(a, it), name) {
		return it
	}
	return nil
}

func mayReturnForm(method *php.Decl) bool {
	forms, views := 0, 0
	for _, w := range wordsIn(method) {
		switch w.text {
		case "createForm", "getForm":
			forms++
		case "createView":
			views++
		}
	}
	return forms > 0 && views == 0
}

// mayReturnNothing is false if the type rules null out, or each way through the method ends with some value.
func mayReturnNothing(method *php.Decl) bool {
	if declared := classdef.TypeOf(method); declared != "" && declared != "mixed" {
		if declared == "void" || !classdef.HasType(declared, "null") {
			return declared == "void"
		}
	}
	words := wordsIn(method)
	for i, w := range words {
		if w.is("return") && returnsNull(words[i+1:]) {
			return true
		}
	}
	last := lastStatement(words)
	return !last.is("return") && !last.is("throw")
}

// returnsNull looks at what follows a "return", up to its end, and outside of brackets.
func returnsNull(rest words) bool {
	depth := 0
	for i, w := range rest {
		depth += w.nesting()
		switch {
		case depth > 0:
		case w.is(";"):
			return i == 0
		case w.is("null"):
			return true
		}
	}
	return false
}

// lastStatement returns the first word of the last statement of a body, which has its braces.
func lastStatement(body words) (first word) {
	depth := 0
	startsStatement := true
	for i := 1; i < len(body)-1; i++ {
		w := body[i]
		if startsStatement && !w.is(";") {
			first = w
		}
		depth += w.nesting()
		endsBlock := w.is("}") && !first.is("return") && !first.is("throw")
		startsStatement = depth == 0 && (w.is(";") || endsBlock)
	}
	return first
}

func returnsAnything(method *php.Decl) bool {
	body := wordsIn(method)
	for i, w := range body {
		if w.is("return") && !body.at(i+1).is(";") && !(body.at(i+1).is("$this") && body.at(i+2).is(";")) {
			return true
		}
	}
	return false
}
