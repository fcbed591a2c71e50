package ownclass

import (
	"regexp"
	"slices"
	"sync"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// Retired holds the classes of which no annotation remains, so that they need not be annotations any more.
type Retired map[*php.Decl]bool

// Fate says what an attempt does with the annotations.
type Fate struct {
	Goes map[*php.Annotation]bool
	// Refused holds the reason for those that stay on their own account.
	Refused map[*php.Annotation]*refusal.Reason
}

// Retire also returns the classes whose remaining uses a constructor would break.
func (p *Plan) Retire(fate Fate) (retired Retired, faults []Fault) {
	if p.job.To == php.Docblock {
		return nil, nil
	}
	retired = Retired{}
	inProse := p.namedInProse()
	// A place that cannot be read may use any of them.
	seesAllUses := len(p.job.Unread.Gaps) == 0
	for _, c := range p.classes {
		staying := slices.DeleteFunc(slices.Clone(c.uses), func(u use) bool { return fate.Goes[u.top] })
		// Without the flag, a class that nothing here uses may be used as an annotation elsewhere.
		isAsked := !p.job.Keep && (p.job.OwnClasses || len(c.uses) > 0)
		retired[c.decl] = isAsked && seesAllUses && len(staying) == 0 && !inProse[php.ShortName(c.decl.Name)]
		if why := p.whyStayingUsesObject(c, staying, fate); why != nil {
			faults = append(faults, c.fault(why))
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
