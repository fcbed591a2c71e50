package schema

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
)

// constant is the outcome of looking for a class constant.
type constant struct {
	owner *Class
	text  string
	// certain is false when some class that might declare it has no source.
	certain bool
	others  []string
}

func (x *Index) findConstant(class, name string) constant {
	result := constant{certain: true}
	seen := map[string]bool{"": true}
	for queue := []string{class}; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		found := x.unaliased(queue[0], pin{})
		if found == nil || found.Outline || found.Origin == FromConfig {
			result.certain = false
			continue
		}
		if text, declared := found.Constants[name]; declared {
			return constant{owner: found, text: text, certain: true}
		}
		// A patch release may add a constant that the catalogue lacks.
		result.certain = result.certain && found.Origin != FromCatalogue
		result.others = slices.AppendSeq(result.others, maps.Keys(found.Constants))
		queue = slices.Concat(queue, []string{found.Parent}, found.Interfaces, found.Traits)
	}
	return result
}

// constantClass resolves self and parent. It returns "" in a trait, where they mean the using class.
func constantClass(value *php.Value, decl *php.Decl) string {
	if !php.IsRelativeClass(value.Class) {
		return value.Class
	}
	switch class := decl.Class(); {
	case class == nil || class.Kind == php.Trait:
		return ""
	case value.Class == "parent":
		return class.Extends
	default:
		return class.Name
	}
}

// Evaluate replaces a constant or an operation by its value, where the sources give it.
// An enum case becomes an object. The result is nil when the value cannot be known.
func (x *Index) Evaluate(value *php.Value, decl *php.Decl) *php.Value {
	// The budget bounds constants that refer to each other.
	budget := php.MaxNesting
	return x.evaluate(value, func(v *php.Value) string { return constantClass(v, decl) }, &budget)
}

func (x *Index) evaluate(value *php.Value, classOf func(*php.Value) string, budget *int) *php.Value {
	if *budget--; value == nil || *budget < 0 {
		return nil
	}
	switch value.Kind {
	case php.Expression:
		return nil
	case php.ClassName:
		return php.NewString(classOf(value))
	case php.Constant:
		found := x.findConstant(classOf(value), value.Text)
		if found.owner == nil {
			return nil
		} else if found.text == "" {
			return &php.Value{Kind: php.Object, Object: &php.Annotation{Class: found.owner.Name}}
		}
		return x.evaluate(php.ParseValue(found.text), func(v *php.Value) string {
			switch v.Class {
			case "self", "static":
				return found.owner.Name
			case "parent":
				return found.owner.Parent
			}
			return v.Class
		}, budget)
	case php.Operation:
		if value.Text != "." {
			return nil
		}
		var joined strings.Builder
		for _, operand := range value.Items {
			switch part := x.evaluate(operand.Value, classOf, budget); {
			case part != nil && part.Kind == php.String:
				joined.WriteString(part.Text)
			case part != nil && part.Kind == php.Int:
				joined.WriteString(strconv.FormatInt(part.Int, 10))
			default:
				return nil
			}
		}
		return php.NewString(joined.String())
	}
	return value
}
