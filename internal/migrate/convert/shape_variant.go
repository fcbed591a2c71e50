package convert

import (
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// variantShape picks the class by a value: @ContextDefinition("entity:node") is an EntityContextDefinition.
var variantShape = shape{toAttribute: pickVariant}

func pickVariant(r *reader, n *node) {
	for _, variant := range n.rules().Variants {
		value := n.get(variant.Key)
		switch {
		case value == nil:
		case value.Kind != php.String:
			r.fail(refusal.Of(n.origin, ": %q picks the class, and must be a plain string", variant.Key).
				Advise("write the value itself, as " + variant.Key + `="..."`))
		case profiles.Pattern(variant.Pattern).MatchString(value.Text):
			n.class = variant.Attribute
		}
	}
}
