package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

// pair is one declaration in both trees. A side is nil where that tree has no metadata on it.
type pair struct {
	before, after *declaration
	// name is what messages call it.
	name string
	// anchor finds the place in the new tree for what is lost: the declaration, or else its class. It may give nil.
	anchor func() *php.Decl
}

func (p *pair) hasEffect() bool {
	return p.after != nil && slices.ContainsFunc(p.after.facts, func(f *fact) bool { return f.idle == "" })
}

// address names a declaration in a way that holds across trees.
type address struct {
	// owner is a class or function in lower case. file is set only where the name alone is not enough.
	owner, file string
	member      string
}

// side is a tree with its declarations by address.
type side struct {
	*Tree
	other     *side
	byAddress map[address]*declaration
	// paired holds the declarations that have been given their counterpart.
	paired map[*declaration]bool
}

func pairUp(before, after *Tree) (pairs []*pair) {
	old := &side{Tree: before, byAddress: map[address]*declaration{}, paired: map[*declaration]bool{}}
	current := &side{Tree: after, byAddress: map[address]*declaration{}, paired: map[*declaration]bool{}}
	old.other = current
	current.other = old
	for _, s := range []*side{old, current} {
		for _, d := range s.declarations {
			s.byAddress[s.addressOf(d.Decl)] = d
		}
	}
	add := func(name string, at address, before, after *declaration) {
		old.paired[before] = true
		current.paired[after] = true
		anchor := func() *php.Decl { return current.nearest(at) }
		pairs = append(pairs, &pair{before: before, after: after, name: name, anchor: anchor})
	}
	for _, d := range old.declarations {
		at := old.addressOf(d.Decl)
		if counterpart := current.find(at); counterpart != nil {
			add(d.String(), at, d, counterpart)
		}
	}
	for _, d := range current.declarations {
		at := current.addressOf(d.Decl)
		if counterpart := old.find(at); counterpart != nil && old.byAddress[at] == nil {
			add(d.String(), at, counterpart, d)
		}
	}
	for _, inherited := range inheritedAnew(old, current) {
		add(inherited.name, inherited.at, old.find(inherited.at), current.find(inherited.at))
	}
	for _, d := range old.unpaired() {
		add(d.String(), old.addressOf(d.Decl), d, nil)
	}
	for _, d := range current.unpaired() {
		add(d.String(), current.addressOf(d.Decl), nil, d)
	}
	return pairs
}

// unpaired leaves out what the other tree may have as well, in a file that was not read.
func (s *side) unpaired() (left []*declaration) {
	for _, d := range s.declarations {
		if s.paired[d] || s.other.cannotSee(s.relative(d.File.Path)) {
			continue
		}
		if class := d.Class(); class == nil || class.Name == "" || !s.other.excludes(class.Name) {
			left = append(left, d)
		}
	}
	return left
}

func (s *side) addressOf(decl *php.Decl) address {
	isNamed := decl.Name != "" && (decl.IsClassLike() || decl.Kind == php.Function)
	switch {
	case isNamed:
		at := address{owner: strings.ToLower(decl.Name)}
		if len(s.classes[at.owner]) > 1 || len(s.other.classes[at.owner]) > 1 {
			at.file = s.fileOf(decl)
		}
		return at
	case decl.Parent == nil:
		return address{file: s.relative(decl.File.Path), member: memberName(decl)}
	case decl.IsProperty() && decl.Class() != nil:
		// A promoted property is the same as a declared one.
		at := s.addressOf(decl.Class())
		at.member += memberName(decl)
		return at
	}
	at := s.addressOf(decl.Parent)
	at.member += memberName(decl)
	return at
}

// fileOf also tells apart the classes of one name in one file, as the branches of an "if" declare them.
func (s *side) fileOf(class *php.Decl) string {
	path := s.relative(class.File.Path)
	for _, other := range class.File.Classes {
		if other == class {
			break
		}
		if other.Name == class.Name {
			path += "+"
		}
	}
	return path
}

func memberName(decl *php.Decl) string {
	switch {
	case decl.Name == "":
		return fmt.Sprintf("{%s %d}", decl.Kind, ordinalOf(decl))
	case decl.IsProperty():
		return "::$" + decl.Name
	case decl.Kind == php.Parameter:
		return " $" + decl.Name
	case decl.Kind == php.Method:
		return "::" + strings.ToLower(decl.Name) + "()"
	}
	return "::" + decl.Name
}

// ordinalOf counts the closures or anonymous classes before one, in the same declaration.
func ordinalOf(decl *php.Decl) (ordinal int) {
	for _, other := range decl.File.Decls {
		if other == decl {
			break
		}
		if other.Name == "" && other.Kind == decl.Kind && other.Parent == decl.Parent {
			ordinal++
		}
	}
	return ordinal
}

// lineageAt returns the class at an address with all that it builds on, or nothing.
func (s *side) lineageAt(at address) []*php.Decl {
	for _, class := range s.classes[at.owner] {
		if at.file != "" && s.fileOf(class.Decl) != at.file {
			continue
		}
		whole := class.Decl
		if class.File.Outline {
			whole = class.part.table.Decl(class.Name)
		}
		if whole != nil {
			return class.part.table.Lineage(whole)
		}
	}
	return nil
}

// memberAt returns the declaration that a class has at an address, be it its own or inherited, or nil.
func (s *side) memberAt(at address) *php.Decl {
	for _, class := range s.lineageAt(at) {
		for _, member := range class.WithMembers() {
			if s.addressOf(member).member == at.member {
				return member
			}
		}
	}
	return nil
}

// find follows a member into the trait or parent that it has moved to.
func (s *side) find(at address) *declaration {
	if d := s.byAddress[at]; d != nil {
		return d
	}
	if member := s.memberAt(at); member != nil {
		return s.byAddress[s.addressOf(member)]
	}
	return nil
}

func (s *side) nearest(at address) *php.Decl {
	if member := s.memberAt(at); member != nil && s.files[s.relative(member.File.Path)] != nil {
		return member
	}
	if lineage := s.lineageAt(at); len(lineage) > 0 {
		return lineage[0]
	}
	return nil
}

type inheritance struct {
	name string
	at   address
}

// inheritedAnew returns the members with metadata that a class gets from elsewhere since its bases changed.
// Dropping one "use" line can drop a dozen columns.
func inheritedAnew(old, current *side) (found []inheritance) {
	for name, classes := range current.classes {
		if len(classes) != 1 || len(old.classes[name]) != 1 {
			continue
		}
		class := classes[0]
		if slices.Equal(classdef.BasesOf(class.Decl), classdef.BasesOf(old.classes[name][0].Decl)) {
			continue
		}
		seen := map[address]bool{}
		for _, s := range []*side{old, current} {
			for _, member := range s.inheritedBy(name) {
				at := address{owner: name, member: s.addressOf(member).member}
				isOwn := old.byAddress[at] != nil || current.byAddress[at] != nil
				if seen[at] || isOwn || old.originOf(at) == current.originOf(at) {
					continue
				}
				seen[at] = true
				title := class.Name + strings.TrimPrefix(member.String(), member.Class().Name)
				found = append(found, inheritance{title, at})
			}
		}
	}
	slices.SortFunc(found, func(a, b inheritance) int { return strings.Compare(a.name, b.name) })
	return found
}

// inheritedBy returns the members with metadata in what a class builds on.
func (s *side) inheritedBy(class string) (members []*php.Decl) {
	for i, base := range s.lineageAt(address{owner: class}) {
		for _, member := range base.WithMembers()[1:] {
			if i > 0 && s.byAddress[s.addressOf(member)] != nil {
				members = append(members, member)
			}
		}
	}
	return members
}

// originOf returns where the metadata of a class's member is written, or the zero address.
func (s *side) originOf(at address) address {
	if d := s.find(at); d != nil {
		return s.addressOf(d.Decl)
	}
	return address{}
}
