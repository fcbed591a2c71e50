package matrix

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// values are tried for every key, whatever its type, because people write them all.
var values = []string{
	`"text"`, `3`, `true`, `false`, `{"a", "b"}`, `{"k"="v"}`, `{}`, `null`, `"3"`, `"false"`, `""`, `1.5`, `0`,
}

// argument is in Doctrine's syntax. The key is empty for the unnamed value.
type argument struct{ key, value string }

// sample is one use of a class.
type sample struct {
	class *symbols.Signature
	// name is the short name that it is written with.
	name     string
	args     []argument
	spelling php.Spelling
}

// keysOf returns each key that the class may take in some version, and two that it does not.
func keysOf(class *symbols.Signature) []string {
	keys := slices.Concat([]string{"", "value", "bogus"}, class.ParameterNames(), class.OptionKeys())
	for _, property := range class.Properties {
		keys = append(keys, property.Name)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// with returns the sample with a further argument, or with another value for one that it has.
func (s sample) with(arg argument) sample {
	s.args = slices.DeleteFunc(slices.Clone(s.args), func(other argument) bool { return other.key == arg.key })
	if arg.key == "" {
		s.args = slices.Insert(s.args, 0, arg)
	} else {
		s.args = append(s.args, arg)
	}
	return s
}

// variations returns the sample with each value for each key. The unnamed value may also stand in for a key.
func (s sample) variations(lib library) (all []sample) {
	for _, value := range slices.Concat(values, lib.values, lib.valuesOf[s.name]) {
		for _, key := range keysOf(s.class) {
			if s.hasNoUseFor(key) && value != values[0] && value != "null" {
				continue
			}
			all = append(all, s.with(argument{key, value}))
			if s.spelling == php.Attribute && key != "" && s.class.TakesArray() {
				all = append(all, s.with(argument{"", `{"` + key + `"=` + value + `}`}))
			}
		}
		if len(s.args) > 0 && s.args[0].key != "" {
			rest := s
			rest.args = s.args[1:]
			all = append(all, rest.with(argument{"", value}))
		}
	}
	return all
}

// hasNoUseFor reports whether the key is wrong with any value, so that two values say all about it.
func (s sample) hasNoUseFor(key string) bool {
	takesNothing := len(s.class.Parameters) == 0 && len(s.class.Properties) == 0
	// Where Doctrine passes one array, the name of the parameter for it is no key.
	getsOneArray := s.spelling == php.Docblock && s.class.Style() == symbols.ByArray
	isOnlyAParameter := s.class.Parameter(key) != nil && s.class.Property(key) == nil &&
		!slices.Contains(s.class.OptionKeys(), key)
	return key == "bogus" || takesNothing || (getsOneArray && isOnlyAParameter)
}

// withRequired gives each argument that the signature demands a value of its type.
func (s sample) withRequired() sample {
	for _, parameter := range s.class.Parameters {
		takesAllKeys := s.spelling == php.Docblock && s.class.Style() == symbols.ByArray
		if parameter.Required && !takesAllKeys {
			s = s.with(argument{parameter.Name, valueFor(parameter.Type)})
		}
	}
	if required := s.class.Fact(s.class.Rules.RequiredFrom); required != nil && len(required.Items) > 1 {
		for _, key := range required.Elements() {
			s = s.with(argument{key.Text, values[0]})
		}
	}
	return s
}

func valueFor(declared string) string {
	switch {
	case declared == "" || classdef.HasType(declared, "string"):
		return `"text"`
	case classdef.HasType(declared, "array"):
		return `{"k"="v"}`
	}
	return "3"
}

func (s sample) String() string { return `@L\` + s.call() }

// call returns the sample without the marks before its name.
func (s sample) call() string {
	var args []string
	for _, arg := range s.args {
		args = append(args, strings.TrimPrefix(arg.key+"="+arg.value, "="))
	}
	return s.name + "(" + strings.Join(args, ", ") + ")"
}

var (
	namedArgument  = regexp.MustCompile(`(\w)=`)
	attributeMarks = strings.NewReplacer("{", "[", "}", "]", "@", "new ", `"=`, "' => ", `"`, "'")
)

// spell returns annotations, which may be empty, as a docblock or as attributes.
func spell(spelling php.Spelling, annotations ...string) string {
	annotations = slices.DeleteFunc(annotations, func(text string) bool { return text == "" })
	if len(annotations) == 0 {
		return ""
	}
	if spelling == php.Docblock {
		return "/**\n * " + strings.Join(annotations, "\n * ") + "\n */"
	}
	var attributes []string
	for _, text := range annotations {
		named := namedArgument.ReplaceAllString(text[1:], "$1: ")
		attributes = append(attributes, "#["+attributeMarks.Replace(named)+"]")
	}
	return strings.Join(attributes, "\n")
}

// place returns where the sample stands: where both spellings allow it, if there is such a place.
func (s sample) place() classdef.Targets {
	places := []classdef.Targets{classdef.OnProperty, classdef.OnClass, classdef.OnMethod}
	for _, place := range places {
		if s.class.AnnotationTargets.Allows(place) && s.class.AttributeTargets.Allows(place) {
			return place
		}
	}
	return classdef.OnClass
}

// source returns a file with the sample in a class of that name.
func (s sample) source(lib library, name string) string {
	on := map[classdef.Targets][]string{s.place(): {lib.beside[s.name], s.String()}}
	parent := ""
	if lib.mapper != "" {
		parent = "extends Base"
		mark := map[string]string{"orm": "Entity", "odm": "Document"}[lib.mapper]
		isMark := slices.Contains([]string{"Entity", "Embeddable", "MappedSuperclass", "View", "File"}, s.name)
		if !isMark && !strings.HasSuffix(s.name, "Document") {
			on[classdef.OnClass] = append(on[classdef.OnClass], `@L\`+mark+"()")
		}
	}
	const format = "<?php\nnamespace Cases;\nuse %s as L;\n%s\nclass %s %s\n{\n" +
		"%s\npublic $item;\n%s\npublic function getItem() {}\n}\n"
	return fmt.Sprintf(format, lib.namespace, spell(s.spelling, on[classdef.OnClass]...), name, parent,
		spell(s.spelling, on[classdef.OnProperty]...), spell(s.spelling, on[classdef.OnMethod]...))
}
