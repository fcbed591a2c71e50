package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

// Lineage returns a class-like with the traits and parents that have a source, nearest first.
// Unlike a signature's, it starts from the declaration, so it serves anonymous classes too.
func (t *Table) Lineage(class *php.Decl) []*php.Decl {
	lineage := []*php.Decl{class}
	for i := 0; i < len(lineage); i++ {
		for _, name := range traitsAndParent(lineage[i].Traits, lineage[i].Extends) {
			base := t.Decl(name)
			if base != nil && len(lineage) < longestLineage && !slices.Contains(lineage, base) {
				lineage = append(lineage, base)
			}
		}
	}
	return lineage
}

// UnknownBase returns a parent or trait in the lineage that has no source, or "".
func (t *Table) UnknownBase(lineage []*php.Decl) string {
	for _, class := range lineage {
		for _, name := range traitsAndParent(class.Traits, class.Extends) {
			// PHP's own classes are in the global namespace, and carry no metadata.
			isMissing := strings.Contains(name, `\`) && t.Decl(name) == nil
			if isMissing || len(lineage) == longestLineage && !slices.Contains(lineage, t.Decl(name)) {
				return name
			}
		}
	}
	return ""
}

// IsA is like Signature.Is, and also follows the parents of interfaces.
// certain is false when the answer is no but a supertype has no source.
func (t *Table) IsA(class, name string) (is, certain bool) {
	certain = true
	seen := map[string]bool{}
	for queue := []string{class}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if strings.EqualFold(next, name) {
			return true, true
		}
		// PHP's JsonSerializable has no source to find, and extends nothing.
		if next == "" || seen[next] || next == "JsonSerializable" {
			continue
		}
		seen[next] = true
		found := t.Unaliased(next)
		if found == nil || found.Outline {
			certain = false
			continue
		}
		queue = slices.Concat(queue, []string{found.Name, found.Parent}, found.Interfaces, found.Traits)
	}
	return false, certain
}

// BuildsOn reports whether a class-like, which may be nil, extends, implements or uses the named one at any remove.
func (t *Table) BuildsOn(class *php.Decl, name string) bool {
	return class != nil && slices.ContainsFunc(classdef.BasesOf(class), func(base string) bool {
		is, _ := t.IsA(base, name)
		return is
	})
}

// Ancestry returns all that a class-like builds on, nearest first. A name without a source ends its line.
func (t *Table) Ancestry(class *php.Decl) (parents, interfaces, traits []string) {
	if !class.IsClassLike() {
		return nil, nil, nil
	}
	queue := []*classdef.Class{{Parent: class.Extends, Interfaces: class.Interfaces, Traits: class.Traits}}
	add := func(names []string, more ...string) []string {
		for _, name := range more {
			if name == "" || slices.Contains(names, name) {
				continue
			}
			names = append(names, name)
			if base := t.Class(name); base != nil {
				queue = append(queue, base)
			}
		}
		return names
	}
	for ; len(queue) > 0; queue = queue[1:] {
		parents = add(parents, queue[0].Parent)
		interfaces = add(interfaces, queue[0].Interfaces...)
		traits = add(traits, queue[0].Traits...)
	}
	return parents, interfaces, traits
}

// longestLineage limits the parents and traits of one class, since the work for a chain grows with its square.
// Those beyond it count as having no source. Real classes stay below 60.
const longestLineage = 128
