package convert

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// Equal objects do not always give swagger-php the same document. It also looks at how an object came to its
// parent, and at the code around it.

// routed is the value of the profile key "document" where Nelmio follows the routes, and no scanner runs.
const routed = "routed"

const openAPI = `OpenApi\Annotations\`

// keepDocument adds the arguments that keep the document as it is, or says why none can.
func (c *Converter) keepDocument(decl *php.Decl, nodes []*node) *refusal.Reason {
	// A plain parameter has no annotations, which is the better reason to give.
	if decl.Kind == php.Parameter && !decl.IsProperty() {
		return nil
	}
	for _, n := range nodes {
		if n.rules().Document == "" {
			continue
		}
		if why := cmp.Or(c.whyNameIsUnread(n), c.whyFoundOnlyAsAttribute(n), c.keepMember(n, decl)); why != nil {
			return why
		}
	}
	return nil
}

func reflectsOf(n *node) profiles.Reflects {
	return *cmp.Or(n.rules().Reflects, &profiles.Reflects{})
}

// whyNameIsUnread covers the versions that resolve no import in a docblock. Going back may need a new import.
func (c *Converter) whyNameIsUnread(n *node) *refusal.Reason {
	isKnownName := strings.HasPrefix(n.origin.Name, `OA\`) || strings.HasPrefix(n.origin.Name, `\`)
	if !reflectsOf(n).NoImports || c.To == php.Attribute && isKnownName {
		return nil
	}
	return refusal.Of(n.origin, `: this version of swagger-php reads no imported annotation, only @OA\ and full names`).
		Advise("upgrade zircote/swagger-php to 4.3 first")
}

// whyFoundOnlyAsAttribute finds a lone @OA\QueryParameter or its like. Only its attribute counts as a Parameter.
func (c *Converter) whyFoundOnlyAsAttribute(n *node) *refusal.Reason {
	table := c.Before.Symbols()
	collector := table.Signature(openAPI + "Components")
	if n.rules().Document == routed {
		collector = table.Signature(openAPI + "Get")
	}
	annotation := table.Signature(table.AnnotationClass(n.class))
	if annotation == nil || hasSlot(collector, annotation) || !hasSlot(collector, table.Signature(n.class)) {
		return nil
	}
	return refusal.Of(n.origin, " is in the document only as an attribute, and has no effect as an annotation").
		Advise(`write it as a Parameter with the key "in", or remove it`)
}

// whyNotChildren finds objects that swagger-php takes for children of their parent in one spelling only.
// An annotation's constructor does so for unnamed values and for arrays, but not for one object under a key.
func (r *reader) whyNotChildren(n *node, f field) *refusal.Reason {
	if n.rules().Document == "" {
		return nil
	}
	if why := whyNamedAfterClass(n, f); why != nil {
		return why
	}
	slot, isSlot := n.signature.SlotNamed(f.key)
	child := f.value.object
	switch {
	case !n.signature.IsChildKey(f.key):
	case f.key == "attachables" && n.origin.Spelling == php.Docblock && !holdsAttachables(f.value):
		return n.refuseAt(f.value.Span, `: in this version, only the attribute obeys what is under "attachables"`).
			Advise("write it as an unnamed value")
	case slot.IsList && !slot.IsNamed && f.value.Kind == php.Array && !f.value.isList():
		return n.refuseAt(f.value.Span, ": only one of the two spellings keeps the keys of %q", f.key).
			Advise("remove the keys of this array")
	case child == nil || n.origin.Spelling != php.Docblock:
	case slot.IsList, !isSlot, r.straysFromParent(n, child):
		const format = ": swagger-php takes %s for its child only without the key, so the document would change"
		return n.refuseAt(child.origin.NameSpan, format, child.origin).Advise(fmt.Sprintf(`remove "%s="`, f.key))
	}
	return nil
}

// holdsAttachables is false for Nelmio's Model before 4.10, which the bundle looks for among the unnamed values.
func holdsAttachables(t *term) bool {
	return !slices.ContainsFunc(t.elements(), func(element *term) bool {
		return element.object != nil && !element.object.signature.Is(openAPI+"Attachable")
	})
}

// straysFromParent reports whether an object that is not marked as a child is also taken for one of the class.
func (r *reader) straysFromParent(parent, child *node) bool {
	if parent.rules().Document == routed {
		// Only a schema, which gets the name of the controller.
		return child.signature.Name == openAPI+"Schema"
	}
	for _, name := range []string{openAPI + "OpenApi", openAPI + "Components"} {
		if !parent.signature.Is(name) && hasSlot(r.written.Signature(name), child.signature) {
			return true
		}
	}
	return false
}

// whyNamedAfterClass covers the versions that give the class's name to every schema that is not marked as a child.
// The attribute marks Items and not AdditionalProperties, and the annotation marks those without a key.
func whyNamedAfterClass(n *node, f field) *refusal.Reason {
	if !reflectsOf(n).ClassName || !n.origin.Decl.IsClassLike() {
		return nil
	}
	isDocblock := n.origin.Spelling == php.Docblock
	differs := func(t *term) bool {
		if t.object == nil {
			return false
		}
		if t.object.signature.Is(openAPI + "AdditionalProperties") {
			return f.key == "value"
		}
		return isDocblock && f.key == "items"
	}
	if !slices.ContainsFunc(f.value.elements(), differs) {
		return nil
	}
	return refusal.Of(n.origin, ": in one spelling only, this version gives the schema in it the name of the class").
		Advise(`write @OA\Items without a key, and @OA\AdditionalProperties after "additionalProperties="`)
}

// needsItsKey reports whether a child stays under its key in a docblock, so that it is treated as in the attribute.
func needsItsKey(n *node, key string) bool {
	return key == "additionalProperties" && reflectsOf(n).ClassName
}
