package selfcheck

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// heir is a statement of the new text, which can be the successor of one of the old.
type heir struct {
	*statement
	// wasThere is true for one that the old text has too, so that it can only be a twin.
	wasThere bool
	// of is the statement that it succeeds, or nil.
	of *statement
}

func heirsIn(top *statement, wasThere bool) (heirs []*heir) {
	// On a parameter, the place says what a key of the annotation did.
	if top.Decl.Kind == php.Parameter && !wasThere {
		name := php.NewString(top.Decl.Name)
		top.values = append(top.values, scalar{written: name, actual: name})
	}
	for _, s := range top.withChildren() {
		if s.Spelling == php.Docblock {
			s.values = append(s.values, literals(s.rules.Defaults)...)
		}
		heirs = append(heirs, &heir{statement: s, wasThere: wasThere})
	}
	return heirs
}

// succession gives each old statement an heir of its own.
type succession struct {
	heirs []*heir
	// taken counts the heirs at the start that have their statement. Order is mostly kept, so the search stays short.
	taken int
	// folded counts the values that move into other statements, which a twin of those has too.
	folded int
	// shared holds the values of the heirs that several statements of a class may have in common.
	shared map[*profiles.ClassRules]*pool
}

func (m *succession) whyIncomplete(old []*statement) *refusal.Reason {
	for _, s := range old {
		if s.rules.Fold != nil {
			m.folded += len(s.values)
		}
	}
	for _, s := range old {
		if s.dissolves() {
			if why := m.whyNotAbsorbed(s); why != nil {
				return why
			}
		} else if !m.assign(s, map[*heir]bool{}) {
			return m.whyNoHeir(s)
		}
	}
	return nil
}

// assign finds a free heir, or else one whose statement can do with another.
func (m *succession) assign(s *statement, tried map[*heir]bool) bool {
	for m.taken < len(m.heirs) && m.heirs[m.taken].of != nil {
		m.taken++
	}
	for _, h := range m.heirs[m.taken:] {
		if h.of == nil && m.succeeds(h, s) {
			h.of = s
			return true
		}
	}
	for _, h := range m.heirs {
		if h.of == nil || tried[h] || !m.succeeds(h, s) {
			continue
		}
		tried[h] = true
		if m.assign(h.of, tried) {
			h.of = s
			return true
		}
	}
	return false
}

func (m *succession) succeeds(h *heir, s *statement) bool {
	if !h.sharesClassWith(s) || s.missingIn(h.values) != nil {
		return false
	}
	if !h.wasThere {
		return true
	}
	// A twin says no more than the statement.
	said := slices.DeleteFunc(slices.Clone(h.values), h.mayOmit)
	return !s.countsTwice() && len(said) <= len(s.values)+len(s.rules.Defaults)+m.folded
}

// whyNoHeir names the value where only that is lost.
func (m *succession) whyNoHeir(s *statement) *refusal.Reason {
	for _, h := range m.heirs {
		if h.of == nil && !h.wasThere && h.sharesClassWith(s) {
			return s.loses(s.missingIn(h.values))
		}
	}
	return s.loses(nil)
}

// loses returns the reason for a lost value, or with nil for the whole statement.
func (s *statement) loses(value *scalar) *refusal.Reason {
	if value == nil {
		return refusal.At(s.NameSpan, "converting this would lose %s", s).Advise(refusal.ReportFault)
	}
	const format = "converting this would lose the value %s of %s"
	return refusal.At(s.NameSpan, format, value.written, s).Advise(refusal.ReportFault)
}

// missingIn returns a value of the statement that has no equal of its own among the others, or nil.
func (s *statement) missingIn(others []scalar) *scalar {
	counts := map[string]int{}
	for _, other := range others {
		counts[other.text()]++
	}
	var changed []scalar
	for _, value := range s.values {
		if counts[value.text()] > 0 {
			counts[value.text()]--
		} else if !s.mayOmit(value) {
			changed = append(changed, value)
		}
	}
	// A default that the attribute gains must not pass for another value that has become true.
	for key, literal := range s.rules.Defaults {
		if !slices.ContainsFunc(s.Args, func(arg php.Argument) bool { return arg.Name == key }) {
			counts[scalar{actual: php.ParseValue(literal)}.text()]--
		}
	}
	for _, value := range changed {
		place := slices.IndexFunc(others, func(other scalar) bool {
			return counts[other.text()] > 0 && s.mayBecome(value, other)
		})
		if place < 0 {
			return &value
		}
		counts[others[place].text()]--
	}
	return nil
}

// mayOmit is true for a value that the profile knows to say nothing.
func (s *statement) mayOmit(value scalar) bool {
	return slices.ContainsFunc(literals(s.rules.Omit), func(omitted scalar) bool { return omitted.text() == value.text() })
}

// mayBecome reports whether a conversion can turn one value into another that is written differently.
func (s *statement) mayBecome(value, other scalar) bool {
	if value.actual.Kind != php.String || other.actual.Kind != php.String {
		return eval.LooselyEqual(value.actual, other.actual)
	}
	switch {
	case s.isCondition(value):
		return holdsCondition(other.text(), value.text())
	case s.rules.Onto != nil && value.text() == "$"+other.text():
		return true
	case len(s.rules.ClassKeys) > 0:
		return php.ShortName(value.text()) == php.ShortName(other.text())
	}
	return s.standsForTag() && isSameVersion(value.text(), other.text())
}

// isCondition is true for an expression that may be joined with others, or be rewritten for another library.
func (s *statement) isCondition(value scalar) bool {
	keys := append([]string{"", "value", s.rules.Merge}, s.rules.Options...)
	return s.rules.MergeWith != "" && slices.Contains(keys, value.key)
}

func (s *statement) standsForTag() bool {
	return s.signature != nil && s.signature.Profile != nil && len(s.signature.Profile.Tags) > 0
}

const version = `^[<>=! ]+(\d[\d.]*?)(?:\.0)*(?:-dev)?$`

// isSameVersion is true for two requirements such as ">= 8.1" and ">= 8.1.0".
func isSameVersion(a, b string) bool {
	first := profiles.Pattern(version).FindStringSubmatch(a)
	second := profiles.Pattern(version).FindStringSubmatch(b)
	return first != nil && second != nil && first[1] == second[1]
}

// callsAndTexts matches the parts of an expression that stay when its variables get other names.
const callsAndTexts = `\w+\(|'[^']*'|"[^"]*"`

func holdsCondition(expression, condition string) bool {
	isMissing := func(part string) bool { return !strings.Contains(expression, part) }
	return !slices.ContainsFunc(profiles.Pattern(callsAndTexts).FindAllString(condition, -1), isMissing)
}

// dissolves is true for a statement that needs no successor of its own, because others take its values.
func (s *statement) dissolves() bool {
	isEmpty := s.rules.DropEmpty && len(s.values) == 0
	return isEmpty || s.rules.Wrapper || s.rules.Fold != nil || s.rules.Merge != ""
}

// pool is the values of all heirs that can absorb the statements of one class.
type pool struct {
	hasHeir bool
	values  []scalar
	texts   map[string]bool
}

func (m *succession) whyNotAbsorbed(s *statement) *refusal.Reason {
	p := m.poolFor(s)
	if !p.hasHeir && len(s.children) == 0 {
		return s.loses(nil)
	}
	for _, value := range s.values {
		becomes := func(other scalar) bool { return s.mayBecome(value, other) }
		if !p.texts[value.text()] && !s.mayOmit(value) && !slices.ContainsFunc(p.values, becomes) {
			return s.loses(&value)
		}
	}
	return nil
}

func (m *succession) poolFor(s *statement) *pool {
	if known := m.shared[s.rules]; known != nil {
		return known
	}
	p := &pool{texts: map[string]bool{}}
	for _, h := range m.heirs {
		if !h.absorbs(s) {
			continue
		}
		p.hasHeir = true
		for _, part := range h.withChildren() {
			p.values = append(p.values, part.values...)
		}
	}
	for _, value := range p.values {
		p.texts[value.text()] = true
	}
	if m.shared == nil {
		m.shared = map[*profiles.ClassRules]*pool{}
	}
	m.shared[s.rules] = p
	return p
}

func (h *heir) absorbs(s *statement) bool {
	if s.rules.Fold != nil {
		return h.is(s.rules.Fold.Into)
	}
	isChild := func(rule profiles.Flatten) bool { return h.is(rule.Sibling()) }
	return h.sharesClassWith(s) || slices.ContainsFunc(s.rules.Flatten, isChild)
}
