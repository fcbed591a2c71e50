package sensio

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

// action is a method that may serve a request, in the class of the controller object. Both libraries read
// that class and that method, and neither looks at a parent class or at the method that it overrides.
type action struct {
	class, method *php.Decl
	lineage       []*php.Decl
}

func (a *action) String() string { return php.ShortName(a.class.Name) + "::" + a.method.Name + "()" }

// parameter returns the method's parameter of that name, or nil.
func (a *action) parameter(name string) *php.Decl {
	for _, parameter := range a.method.Members {
		if parameter.Name == name {
			return parameter
		}
	}
	return nil
}

// itemsOf returns the class's items of those kinds, and then the method's.
func (d *judge) itemsOf(a *action, wanted ...kind) []*item {
	return slices.Concat(d.itemsOn(a.class, wanted...), d.itemsOn(a.method, wanted...))
}

// effective returns the item of a kind of which a method's replaces that of the class, or nil.
func (d *judge) effective(a *action, k kind) *item {
	items := d.itemsOf(a, k)
	if len(items) == 0 {
		return nil
	}
	return items[len(items)-1]
}

var allKinds = slices.Compact(slices.Sorted(maps.Values(kinds)))

func (d *judge) hasItems(decl *php.Decl) bool { return len(d.itemsOn(decl, allKinds...)) > 0 }

func (d *judge) actionsIn(files []*php.File) (actions []*action) {
	for _, file := range files {
		for _, class := range file.Classes {
			if class.IsClassLike() && class.Kind != php.Interface {
				actions = append(actions, d.actionsOf(class)...)
			}
		}
	}
	return actions
}

// actionsOf also takes an abstract class or a trait for a controller, since code elsewhere may build on it.
func (d *judge) actionsOf(class *php.Decl) (actions []*action) {
	lineage := d.table.Lineage(class)
	for _, base := range lineage {
		d.job.Project.Docblocks().Scan(base.File)
	}
	if !d.isController(lineage) {
		return nil
	}
	seen := map[string]bool{}
	for _, base := range lineage {
		for _, method := range base.Members {
			name := strings.ToLower(method.Name)
			if method.Kind != php.Method || seen[name] && !d.mayHaveAlias(method) {
				continue
			}
			seen[name] = method.Modifiers&php.Abstract == 0 || seen[name]
			if d.mayServeRequests(method) {
				actions = append(actions, &action{class: class, method: method, lineage: lineage})
			}
		}
	}
	return actions
}

// mayHaveAlias is true for a trait's method with metadata, which "use Pages { show as page; }" keeps in reach.
func (d *judge) mayHaveAlias(method *php.Decl) bool {
	return method.Parent.Kind == php.Trait && d.hasItems(method)
}

var invokableNamespace = regexp.MustCompile(`\\(Controller|Action)s?\\|Action$`)

// isController goes by names too, because routes may stand in files that are not read.
func (d *judge) isController(lineage []*php.Decl) bool {
	return slices.ContainsFunc(lineage, func(base *php.Decl) bool {
		isMarked := func(a *php.Annotation) bool { return php.ShortName(a.Class) == "AsController" }
		switch {
		case strings.HasSuffix(base.Name, "Controller"), strings.HasSuffix(base.Extends, "Controller"):
			return true
		case base.Method("__invoke") != nil && invokableNamespace.MatchString(base.Name):
			return true
		}
		return slices.ContainsFunc(base.Attributes, isMarked) || slices.ContainsFunc(base.WithMembers(), d.hasItems)
	})
}

var setterName = regexp.MustCompile(`^set[A-Z]`)

func (d *judge) mayServeRequests(method *php.Decl) bool {
	switch {
	case d.hasItems(method):
		return true
	case method.Modifiers&(php.Private|php.Protected|php.Static|php.Abstract) != 0:
		return false
	case !d.job.Project.IsProjectFile(method.File.Path):
		return false
	case strings.HasPrefix(method.Name, "__"):
		return strings.EqualFold(method.Name, "__invoke")
	}
	isSetter := setterName.MatchString(method.Name) && len(method.Members) == 1 && !returnsAnything(method)
	return !isSetter
}

// classesOf returns the classes in a parameter's type.
func classesOf(parameter *php.Decl) (classes []string) {
	builtin := []string{
		"", "null", "bool", "true", "false", "int", "float", "string", "array", "iterable", "callable", "object", "mixed",
	}
	for part := range strings.SplitSeq(classdef.TypeOf(parameter), "|") {
		if !slices.Contains(builtin, strings.ToLower(part)) {
			classes = append(classes, part)
		}
	}
	return classes
}

// classOfType returns the class that auto_convert takes from a parameter's type, or "".
func classOfType(parameter *php.Decl) string {
	if classes := classesOf(parameter); len(classes) > 0 {
		return classes[0]
	}
	return ""
}

// isOptional is what Sensio's auto_convert makes of a parameter.
func isOptional(parameter *php.Decl) bool {
	declared := classdef.TypeOf(parameter)
	return !parameter.Default.Empty() || declared == "mixed" || classdef.HasType(declared, "null")
}
