package ownclass

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/php"
)

// Retired holds the classes of which no annotation remains, so that they need not be annotations any more.
type Retired map[*php.Decl]bool

// Retire takes the annotations that go. It also returns the classes whose remaining uses a constructor would break.
func (p *Plan) Retire(goes map[*php.Annotation]bool) (retired Retired, faults []Fault) {
	if p.job.To == php.Docblock {
		return nil, nil
	}
	retired = Retired{}
	inProse := p.namedInProse()
	// A place that cannot be read may use any of them.
	seesAllUses := len(p.job.Unread.Gaps) == 0
	for _, c := range p.classes {
		staying := slices.DeleteFunc(slices.Clone(c.uses), func(u use) bool { return goes[u.top] })
		// Without the flag, a class that nothing here uses may be used as an annotation elsewhere.
		isAsked := !p.job.Keep && (p.job.OwnClasses || len(c.uses) > 0)
		retired[c.decl] = isAsked && seesAllUses && len(staying) == 0 && !inProse[php.ShortName(c.decl.Name)]
		if broken := p.brokenUse(c, staying); broken != nil {
			const format = "its use at %s stays an annotation, and would not work with a constructor"
			faults = append(faults, Fault{c.decl, fmt.Sprintf(format, p.job.PlaceOf(broken))})
		}
	}
	// A subclass that stays an annotation still needs the tags on its parents' properties.
	for _, c := range p.classes {
		if retired[c.decl] {
			continue
		}
		for _, other := range p.classes {
			if c.signature.Is(other.decl.Name) {
				retired[other.decl] = false
			}
		}
	}
	return retired, faults
}

// brokenUse returns the last of the uses that the class's new constructor would give other values, or nil.
func (p *Plan) brokenUse(c *class, uses []use) *php.Annotation {
	if c.constructor == nil || c.constructor.initializer != "" {
		return nil
	}
	for _, u := range slices.Backward(uses) {
		if !p.bindsAlike(u.annotation) {
			return u.annotation
		}
	}
	return nil
}

// bindsAlike reports whether an annotation gives the same values with its class as it will be.
func (p *Plan) bindsAlike(a *php.Annotation) bool {
	before := bind.Annotation(p.job.Symbols(), a)
	if before.Throws() != nil {
		return true
	}
	after := bind.Annotation(p.After.Symbols(), a)
	isSame := func(a, b bind.Field) bool { return a.Key == b.Key && a.Value.String() == b.Value.String() }
	return after.Throws() == nil && slices.EqualFunc(before.Fields, after.Fields, isSame)
}

var tagPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\s*]@((?:\w|[^[:ascii:]])+)`) })

// namedInProse returns the short names of the examples in the docblocks of annotation classes.
// A reader that is given such a class takes the example for an annotation, and must not throw.
func (p *Plan) namedInProse() map[string]bool {
	names := map[string]bool{}
	for _, c := range p.classes {
		doc := c.decl.File.Text(c.decl.Doc)
		for _, match := range tagPattern().FindAllStringSubmatchIndex(doc, -1) {
			at := c.decl.Doc.Start + match[2]
			if !slices.ContainsFunc(c.decl.Annotations, func(a *php.Annotation) bool { return a.Span.Contains(at) }) {
				names[doc[match[2]:match[3]]] = true
			}
		}
	}
	return names
}
