// Package schema is what a rule can ask about a project: its classes and versions, and the arguments
// of an annotation or attribute, bound as Doctrine and PHP bind them. It only reads.
//
// A rule gets an Index as pass.Index, and Instances from its lint.Pass.
package schema

import (
	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Instance is an annotation or attribute with its arguments bound. It embeds *php.Annotation, and adds:
//
//	Value(key string) *php.Value   the value bound to a key, in either spelling, or nil
//	Field(key string) *Field       the same, with the argument as it is written
//	Fields []Field                 all that takes effect
//	Is(class string) bool          whether its class is that one, an alias of it or a subclass
//	Signature *Signature           nil when nothing is known about the class
type Instance = bind.Instance

// Field is one bound value: its Key, its Value, and the Argument where it is written.
type Field = bind.Field

// Signature is a class with all that it inherits:
//
//	Name string                         the qualified name
//	Annotation, Attribute bool          in which spellings it can be used
//	Parameters []Parameter              those of its constructor
//	Parameter(name string) *Parameter   one of them, or nil
//	Is(name string) bool                whether it is, extends, uses or implements that class
type Signature = symbols.Signature

// Parameter is one parameter of a constructor: its Name, its Type, and whether it is Required.
type Parameter = classdef.Parameter

// Index answers questions about the classes that one project can see. It is safe for concurrent use.
// Beside the methods below, it has:
//
//	Composer.Root string              the project's directory
//	Heirs(name string) []*php.Decl    the project's classes that build on that one directly
//	IsProjectFile(path string) bool   false for a file of a dependency
type Index project.Project

func (x *Index) project() *project.Project { return (*project.Project)(x) }

func (x *Index) table() *symbols.Table { return x.project().Symbols() }

// Decl returns the source of a class-like, or nil.
func (x *Index) Decl(name string) *php.Decl { return x.table().Decl(name) }

// Signature returns the signature of a class, or nil if none is known. An alias gives that of its class.
func (x *Index) Signature(name string) *Signature { return x.table().Signature(name) }

// Missing reports whether the class is known not to exist.
func (x *Index) Missing(name string) bool { return x.table().Missing(name) }

// Stands reports whether metadata counts as the named class in either spelling: it is that
// class, a subclass, an alias, or the class that takes its place in the other spelling.
func (x *Index) Stands(in *Instance, class string) bool { return bind.Stands(x.table(), in, class) }

// Evaluate replaces a constant or an operation on a declaration by its value, where the sources give it.
// An enum case becomes an object. The result is nil when the value cannot be known.
func (x *Index) Evaluate(value *php.Value, decl *php.Decl) *php.Value {
	return eval.Value(x.table(), value, decl)
}

// Lineage returns a class-like with the traits and parents that have a source, nearest first.
func (x *Index) Lineage(class *php.Decl) []*php.Decl { return x.table().Lineage(class) }

// Ancestry returns the names of all that a class-like builds on, nearest first.
// A name without a source ends its line.
func (x *Index) Ancestry(class *php.Decl) (parents, interfaces, traits []string) {
	return x.table().Ancestry(class)
}

// BuildsOn reports whether a class-like, which may be nil, extends, implements or uses the named one at any remove.
func (x *Index) BuildsOn(class *php.Decl, name string) bool { return x.table().BuildsOn(class, name) }

// VersionOf returns the configured or installed version of a package, if there is one.
func (x *Index) VersionOf(pkg string) config.Version { return x.table().Versions.Of(pkg) }

// TypeOf returns the type of a property or parameter with qualified names, and "?T" as "T|null".
// It is "" for a type that accepts anything, and "object" for an intersection.
func TypeOf(decl *php.Decl) string { return classdef.TypeOf(decl) }
