package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/eval"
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
		case caveat.Coerced != nil && len(r.coercedKeys(caveat, n)) == 0:
		case caveat.Leave != "":
			r.fail(refusal.Of(n.origin, ": %s", caveat.Leave).Advise(caveat.Advice))
		default:
			r.warn(refusal.Differs, n.origin.NameSpan, "%s: %s", n.origin, caveat.Note)
		}
	}
}

func heedCaveatsBack(s *speller, n *node, rules *profiles.ClassRules) {
	for _, caveat := range rules.Caveats {
		// An attribute's values have its types already.
		if caveat.Leave != "" && caveat.Coerced == nil && applies(caveat, n, s.table.AnnotationClass(n.class)) {
			s.fail(refusal.Of(n.origin, ": %s", caveat.Leave).Advise(caveat.Advice))
		}
	}
}

// coercedKeys returns those of the caveat's keys whose value would become the type or number that the caveat names.
func (r *reader) coercedKeys(caveat profiles.Caveat, n *node) (keys []string) {
	if caveat.Coerced == nil {
		return nil
	}
	target := r.target.Signature(n.class)
	for key, becomes := range *caveat.Coerced {
		if target == nil || target.Parameter(key) == nil || n.get(key) == nil {
			continue
		}
		coerced, fit := eval.Coerce(r.written, n.get(key).Value, target.Parameter(key).Type, n.origin.Decl)
		if fit != eval.Coerced {
			continue
		}
		_, asNamed := eval.Coerce(r.written, coerced, becomes, n.origin.Decl)
		if asNamed == eval.Fits || coerced.String() == becomes {
			keys = append(keys, key)
		}
	}
	return keys
}

// coercionShows reports whether a caveat says that the library tells the key's value from what it is coerced to.
func (r *reader) coercionShows(n *node, key string) bool {
	return slices.ContainsFunc(n.rules().Caveats, func(caveat profiles.Caveat) bool {
		return applies(caveat, n, n.signature.Name) && slices.Contains(r.coercedKeys(caveat, n), key)
	})
}

func applies(caveat profiles.Caveat, n *node, annotationClass string) bool {
	switch {
	case caveat.With != "" && n.get(caveat.With) == nil:
		return false
	case caveat.Without != "" && n.get(caveat.Without) != nil:
		return false
	case caveat.Lone != "" && (n.get(caveat.Lone) == nil || n.get(caveat.Lone).Kind != php.String):
		return false
	case caveat.ArrayIn != "" && !hasItem(n.get(caveat.ArrayIn), isArrayItem):
		return false
	case caveat.EmptyIn != "" && !hasItem(n.get(caveat.EmptyIn), isEmptyItem):
		return false
	}
	return caveat.Exactly == "" || strings.EqualFold(caveat.Exactly, annotationClass)
}

// hasItem reports whether a value, which may be nil, is an array with such an item.
func hasItem(value *term, fits func(termItem) bool) bool {
	return value != nil && slices.ContainsFunc(value.items, fits)
}

func isArrayItem(item termItem) bool { return item.value.Kind == php.Array }

func isEmptyItem(item termItem) bool {
	return item.value.Kind == php.Null || (isArrayItem(item) && len(item.value.items) == 0)
}
