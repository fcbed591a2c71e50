package convert

import (
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// caveatsShape changes nothing. It refuses, or warns, where the same arguments give the library another result.
var caveatsShape = shape{toAttribute: heedCaveats, toAnnotation: heedCaveatsBack}

func heedCaveats(r *reader, n *node) {
	for _, caveat := range n.rules().Caveats {
		switch {
		case !applies(caveat, n, n.signature.Name):
		case caveat.Leave != "":
			r.fail(refusal.Of(n.origin, ": %s", caveat.Leave).Advise(caveat.Advice))
		default:
			r.warn(refusal.Differs, n.origin.NameSpan, "%s: %s", n.origin, caveat.Note)
		}
	}
}

func heedCaveatsBack(s *speller, n *node, rules *profiles.ClassRules) {
	for _, caveat := range rules.Caveats {
		if caveat.Leave != "" && applies(caveat, n, s.table.AnnotationClass(n.class)) {
			s.fail(refusal.Of(n.origin, ": %s", caveat.Leave).Advise(caveat.Advice))
		}
	}
}

func applies(caveat profiles.Caveat, n *node, annotationClass string) bool {
	switch {
	case caveat.With != "" && n.get(caveat.With) == nil:
		return false
	case caveat.Without != "" && n.get(caveat.Without) != nil:
		return false
	case caveat.Lone != "" && (n.get(caveat.Lone) == nil || n.get(caveat.Lone).Kind != php.String):
		return false
	}
	return caveat.Exactly == "" || strings.EqualFold(caveat.Exactly, annotationClass)
}
