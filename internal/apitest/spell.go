package apitest

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// spell writes a type with public names and without parameter names, which types.TypeString cannot do.
func (d *describer) spell(typ types.Type) string {
	switch typ := types.Unalias(typ).(type) {
	case *types.Basic:
		// This makes byte and uint8 the same, as they are to the compiler.
		return types.Typ[typ.Kind()].Name()
	case *types.Named:
		return d.spellNamed(typ)
	case *types.Pointer:
		return "*" + d.spell(typ.Elem())
	case *types.Slice:
		return "[]" + d.spell(typ.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", typ.Len(), d.spell(typ.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", d.spell(typ.Key()), d.spell(typ.Elem()))
	case *types.Chan:
		return channelWords[typ.Dir()] + " " + d.spell(typ.Elem())
	case *types.Signature:
		return d.spellSignature(typ)
	case *types.Struct:
		return d.spellStruct(typ)
	case *types.Interface:
		return d.spellInterface(typ)
	case *types.TypeParam:
		return fmt.Sprintf("$%d", typ.Index())
	}
	return typ.String()
}

var channelWords = map[types.ChanDir]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}

func (d *describer) spellNamed(typ *types.Named) string {
	name, isPublic := d.names[typ.Obj()]
	if !isPublic && d.isOurs(typ.Obj().Pkg()) {
		return d.spellHidden(typ)
	}
	if !isPublic {
		name = d.nameOf(typ.Obj())
	}
	var arguments []string
	for argument := range typ.TypeArgs().Types() {
		arguments = append(arguments, d.spell(argument))
	}
	if len(arguments) == 0 {
		return name
	}
	return name + "[" + strings.Join(arguments, ", ") + "]"
}

func (d *describer) isOurs(pkg *types.Package) bool {
	return pkg != nil && strings.HasPrefix(pkg.Path()+"/", d.module+"/")
}

// spellHidden writes what a user can do with a type that has no public name. Its own name may change.
func (d *describer) spellHidden(typ *types.Named) string {
	if slices.Contains(d.spelling, typ.Obj()) {
		return "hidden"
	}
	members := &describer{module: d.module, facts: Facts{}, names: d.names, spelling: append(d.spelling, typ.Obj())}
	members.describeFields("", typ)
	members.describeMethods("", typ)
	parts := []string{members.kindOf(typ)}
	for line := range strings.Lines(members.facts.String()) {
		parts = append(parts, strings.TrimSpace(line))
	}
	return hiddenStart + strings.Join(parts, "; ") + "}"
}

func (d *describer) spellTypeParameters(list *types.TypeParamList) string {
	var constraints []string
	for parameter := range list.TypeParams() {
		constraints = append(constraints, d.spell(parameter.Constraint()))
	}
	if len(constraints) == 0 {
		return ""
	}
	return "[" + strings.Join(constraints, ", ") + "]"
}

func (d *describer) spellSignature(signature *types.Signature) string {
	parameters := d.spellEach(signature.Params())
	if signature.Variadic() {
		last := len(parameters) - 1
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := "func" + d.spellTypeParameters(signature.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	results := d.spellEach(signature.Results())
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

func (d *describer) spellEach(tuple *types.Tuple) (texts []string) {
	for variable := range tuple.Variables() {
		texts = append(texts, d.spell(variable.Type()))
	}
	return texts
}

// spellStruct is for a struct without a name, whose every detail is part of its identity.
func (d *describer) spellStruct(typ *types.Struct) string {
	var fields []string
	for i := range typ.NumFields() {
		field := typ.Field(i)
		text := field.Name() + " " + d.spell(field.Type())
		if field.Embedded() {
			text = "embedded " + text
		}
		if typ.Tag(i) != "" {
			text += fmt.Sprintf(" %q", typ.Tag(i))
		}
		fields = append(fields, text)
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

func (d *describer) spellInterface(typ *types.Interface) string {
	if !typ.IsMethodSet() {
		return typ.String()
	}
	var methods []string
	for method := range typ.Methods() {
		methods = append(methods, method.Name()+strings.TrimPrefix(d.spell(method.Type()), "func"))
	}
	return "interface{" + strings.Join(methods, "; ") + "}"
}
