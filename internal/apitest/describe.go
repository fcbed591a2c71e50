package apitest

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// Describe returns the facts about the packages. A type that is reached through an alias goes
// by the alias's name, so moving it is no change. Of several names, a released one is used.
func Describe(module string, packages []*types.Package, released Facts) Facts {
	d := &describer{module: module, facts: Facts{}, names: map[*types.TypeName]string{}}
	var objects []types.Object
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			if object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	d.nameTypes(objects, released)
	for _, object := range objects {
		d.describe(object)
	}
	return d.facts
}

type describer struct {
	facts  Facts
	module string
	// names holds the public name of each type, wherever it is declared.
	names map[*types.TypeName]string
	// spelling holds the hidden types that are being spelled, since a type may refer to itself.
	spelling []*types.TypeName
}

// nameOf leaves out the module's path: "lint/linttest.Run".
func (d *describer) nameOf(object types.Object) string {
	pkg := object.Pkg()
	switch {
	case pkg == nil:
		return object.Name()
	case pkg.Path() == d.module:
		return pkg.Name() + "." + object.Name()
	}
	return strings.TrimPrefix(pkg.Path(), d.module+"/") + "." + object.Name()
}

// nameTypes prefers a type's released name, then its declared name, and then an alias.
func (d *describer) nameTypes(objects []types.Object, released Facts) {
	ranks := map[*types.TypeName]int{}
	for _, object := range objects {
		typeName, isType := object.(*types.TypeName)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if !isType || !isNamed || named.TypeArgs().Len() > 0 {
			continue
		}
		name := d.nameOf(object)
		rank := 1
		switch {
		case strings.HasPrefix(released[name], "type "):
			rank = 3
		case !typeName.IsAlias():
			rank = 2
		}
		if rank > ranks[named.Obj()] {
			ranks[named.Obj()] = rank
			d.names[named.Obj()] = name
		}
	}
}

func (d *describer) describe(object types.Object) {
	name := d.nameOf(object)
	switch object := object.(type) {
	case *types.Const:
		d.facts[name] = fmt.Sprintf("const %s = %s", d.spell(object.Type()), object.Val().ExactString())
	case *types.Var:
		d.facts[name] = "var " + d.spell(object.Type())
	case *types.Func:
		d.facts[name] = d.spell(object.Type())
	case *types.TypeName:
		d.describeType(name, types.Unalias(object.Type()))
	}
}

func (d *describer) describeType(name string, typ types.Type) {
	named, isNamed := typ.(*types.Named)
	if !isNamed || d.names[named.Obj()] != name {
		d.facts[name] = "alias of " + d.spell(typ)
		return
	}
	d.facts[name] = "type " + d.spellTypeParameters(named.TypeParams()) + d.kindOf(named)
	// This is a fact of its own, so that a type may become comparable.
	if types.Comparable(typ) {
		d.facts[name+" =="] = "comparable"
	}
	d.describeFields(name, named)
	d.describeMethods(name, named)
}

// kindOf leaves out a struct's fields, to which a release may add. An interface is
// spelled whole, because a new method breaks those who implement it.
func (d *describer) kindOf(typ *types.Named) string {
	if _, ok := typ.Underlying().(*types.Struct); ok {
		return "struct"
	}
	return d.spell(typ.Underlying())
}

func (d *describer) describeFields(owner string, typ *types.Named) {
	for _, name := range fieldNames(typ, nil) {
		// The lookup applies Go's rules for names that hide each other.
		object, steps, _ := types.LookupFieldOrMethod(typ, true, nil, name)
		field, ok := object.(*types.Var)
		if !ok {
			continue
		}
		kind := "field"
		if field.Embedded() {
			kind = "embedded " + kind
		}
		// A struct literal cannot set a promoted field.
		if len(steps) > 1 {
			kind = "promoted " + kind
		}
		d.facts[owner+"."+name] = kind + " " + d.spell(field.Type())
	}
}

// fieldNames returns the exported fields of a struct and of all that it embeds.
func fieldNames(typ types.Type, outer []*types.Struct) (names []string) {
	if pointer, ok := types.Unalias(typ).(*types.Pointer); ok {
		typ = pointer.Elem()
	}
	fields, ok := typ.Underlying().(*types.Struct)
	if !ok || slices.Contains(outer, fields) {
		return nil
	}
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), append(outer, fields))...)
		}
	}
	return names
}

// describeMethods records both method sets, so that a change to a pointer receiver is a removal.
func (d *describer) describeMethods(owner string, typ *types.Named) {
	for prefix, receiver := range map[string]types.Type{owner: typ, "(*" + owner + ")": types.NewPointer(typ)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				d.facts[prefix+"."+method.Obj().Name()] = "method " + d.spell(method.Type())
			}
		}
	}
}
