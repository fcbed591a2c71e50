package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
)

// AttributeClass returns the class that stands for an annotation of that name in an attribute.
func (x *Index) AttributeClass(name string, s *Signature) string {
	rules := &s.Rules
	if !strings.EqualFold(name, s.Name) && s.Profile != nil {
		rules = new(s.Rules)
		s.Profile.applyTo(rules, name)
	}
	if rules.Attribute != "" && (!rules.MovedSince.Known() || s.Release.Passed(rules.MovedSince) && !s.Release.Assumed) {
		return rules.Attribute
	}
	return s.spelledAs(name)
}

// AnnotationClass is the reverse of AttributeClass.
func (x *Index) AnnotationClass(name string) string {
	s := x.Signature(name)
	if s == nil {
		return name
	}
	for _, entry := range x.Config.Classes {
		if strings.EqualFold(entry.Attribute, name) {
			return entry.Name
		}
	}
	if profile := x.ProfileOf(name); profile != nil && (!s.Annotation || profile.Implicit != nil) {
		for _, candidate := range x.annotationCandidates(profile, s.Name) {
			annotation := x.Signature(candidate)
			if annotation != nil && annotation.Annotation && (annotation.Rules.Attribute == s.Name ||
				slices.ContainsFunc(annotation.Rules.Variants, func(v Variant) bool { return v.Attribute == s.Name })) {
				return annotation.Name
			}
		}
	}
	return s.spelledAs(name)
}

// spelledAs returns the class's name in its proper case, under the namespace of an alias that still works.
func (s *Signature) spelledAs(name string) string {
	if strings.EqualFold(php.ShortName(name), php.ShortName(s.Name)) && !strings.EqualFold(name, s.Name) {
		return php.NamespaceOf(name) + `\` + php.ShortName(s.Name)
	}
	return s.Name
}

// Lineage returns a class-like with the traits and parents that have a source, nearest first.
// Unlike a signature's, it starts from the declaration, so it serves anonymous classes too.
func (x *Index) Lineage(class *php.Decl) []*php.Decl {
	lineage := []*php.Decl{class}
	for i := 0; i < len(lineage); i++ {
		for _, name := range append(slices.Clip(lineage[i].Traits), lineage[i].Extends) {
			if base := x.Decl(name); base != nil && !slices.Contains(lineage, base) {
				lineage = append(lineage, base)
			}
		}
	}
	return lineage
}

// UnknownBase returns a parent or trait in the lineage that has no source, or "".
func (x *Index) UnknownBase(lineage []*php.Decl) string {
	for _, class := range lineage {
		for _, name := range append(slices.Clip(class.Traits), class.Extends) {
			// PHP's own classes are in the global namespace, and carry no metadata.
			if strings.Contains(name, `\`) && x.Decl(name) == nil {
				return name
			}
		}
	}
	return ""
}

// LinkedClasses returns the classes that the first given key names; the key "$type" stands for the property's type.
func (x *Index) LinkedClasses(in *Instance, keys []string) (names []string) {
	for _, key := range keys {
		if declared := ClassTypeOf(in.Decl); key == "$type" && in.Decl.IsProperty() && declared != "" {
			return []string{declared}
		}
		value := in.Value(key)
		if value == nil {
			continue
		}
		for _, element := range value.Elements() {
			if name := x.Evaluate(element, in.Decl); name != nil && name.Kind == php.String && name.Text != "" {
				names = append(names, RelativeClass(name.Text, in.Decl))
			}
		}
		return names
	}
	return nil
}

// annotationCandidates returns the classes whose rules might name the attribute class.
func (x *Index) annotationCandidates(profile *Profile, attribute string) (names []string) {
	for _, rules := range profile.Classes {
		if rules.Name == "*" {
			names = append(names, expand(`..\Annotation\*`, attribute))
		} else if rules.Attribute != "" {
			names = append(names, expand(rules.Name, attribute))
		}
	}
	return names
}

// LeaveReason returns why a profile keeps annotations of that class as they are, or "". The class need not be known.
func (x *Index) LeaveReason(name string, s *Signature) string {
	var rules *ClassRules
	if profile := x.ProfileOf(name); s != nil {
		rules = &s.Rules
	} else if rules = new(ClassRules); profile != nil {
		profile.applyTo(rules, name)
	}
	if with := rules.LeaveWith; rules.Leave == "" && with != nil {
		if version := x.VersionOf(with.Package); version.Known() && (!with.Until.Known() || version.Before(with.Until)) {
			return with.Package + " " + version.String() + " reads it only as an annotation; upgrade that package first"
		}
	}
	return rules.Leave
}

// SurelyExists reports whether the class is in every version that the project may have.
func (x *Index) SurelyExists(s *Signature) bool {
	return s.Origin != FromCatalogue || !slices.ContainsFunc(s.Release.candidates, func(version config.Version) bool {
		return shelfOf(s.Release.Package).class(s.Name, version) == nil
	})
}

// ClassTypeOf returns the type of a property or parameter, without "null".
func ClassTypeOf(decl *php.Decl) string { return strings.TrimSuffix(TypeOf(decl), "|null") }

// RelativeClass resolves a string as Doctrine's mappers do: without a backslash it is in the declaration's namespace.
func RelativeClass(name string, decl *php.Decl) string {
	if strings.Contains(name, `\`) {
		return strings.TrimPrefix(name, `\`)
	}
	return decl.Scope.Qualify(name)
}

// BuildsOn reports whether a class-like, which may be nil, extends, implements or uses the named one at any remove.
func (x *Index) BuildsOn(class *php.Decl, name string) bool {
	return class != nil && slices.ContainsFunc(basesOf(class), func(base string) bool {
		is, _ := x.IsA(base, name)
		return is
	})
}

// Stands reports whether metadata counts as the named class in either spelling: it is that
// class, a subclass, an alias, or the class that takes its place in the other spelling.
func (x *Index) Stands(in *Instance, class string) bool {
	if in.Is(class) {
		return true
	} else if in.Signature == nil {
		return false
	}
	named := x.Signature(class)
	return strings.EqualFold(in.Signature.Rules.Attribute, class) ||
		named != nil && (in.Signature.Is(named.Name) || named.Rules.Attribute != "" && in.Is(named.Rules.Attribute))
}

// Ancestry returns all that a class-like builds on, nearest first. A name without a source ends its line.
func (x *Index) Ancestry(class *php.Decl) (parents, interfaces, traits []string) {
	if !class.IsClassLike() {
		return nil, nil, nil
	}
	queue := []*Class{{Parent: class.Extends, Interfaces: class.Interfaces, Traits: class.Traits}}
	add := func(names *[]string, more ...string) {
		for _, name := range more {
			if name == "" || slices.Contains(*names, name) {
				continue
			}
			if *names = append(*names, name); x.Class(name) != nil {
				queue = append(queue, x.Class(name))
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		add(&parents, queue[0].Parent)
		add(&interfaces, queue[0].Interfaces...)
		add(&traits, queue[0].Traits...)
	}
	return parents, interfaces, traits
}
