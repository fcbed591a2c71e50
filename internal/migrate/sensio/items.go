package sensio

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

const namespace = `Sensio\Bundle\FrameworkExtraBundle\Configuration`

// kind is what a piece of metadata does. The kinds of Sensio's are the keys of the request's attributes
// under which its listener stores them.
type kind string

const (
	security  kind = "_security"
	isGranted kind = "_is_granted"
	cache     kind = "_cache"
	template  kind = "_template"
	converter kind = "_converters"

	symfonyIsGranted kind = "IsGranted"
	symfonyCache     kind = "Cache"
	symfonyTemplate  kind = "Template"
	mapEntity        kind = "MapEntity"
	route            kind = "Route"
)

// kinds holds the kind of each class, which its subclasses have too.
var kinds = map[string]kind{
	namespace + `\Security`:       security,
	namespace + `\IsGranted`:      isGranted,
	namespace + `\Cache`:          cache,
	namespace + `\Template`:       template,
	namespace + `\ParamConverter`: converter,
	namespace + `\Entity`:         converter,

	`Symfony\Component\Security\Http\Attribute\IsGranted`: symfonyIsGranted,
	`Symfony\Component\HttpKernel\Attribute\Cache`:        symfonyCache,
	`Symfony\Bridge\Twig\Attribute\Template`:              symfonyTemplate,
	`Symfony\Bridge\Doctrine\Attribute\MapEntity`:         mapEntity,
	`Symfony\Component\Routing\Annotation\Route`:          route,
	`Symfony\Component\Routing\Attribute\Route`:           route,
}

// item is one annotation or attribute that takes part in a request.
type item struct {
	*bind.Instance
	kind kind
	// move is nil if the item stays in any case.
	move *Move
}

// itemsOn returns a declaration's items of those kinds, kind by kind.
func (d *judge) itemsOn(decl *php.Decl, wanted ...kind) (found []*item) {
	all, isKnown := d.items[decl]
	if !isKnown {
		all = d.readItems(decl)
		d.items[decl] = all
	}
	for _, k := range wanted {
		for _, it := range all {
			if it.kind == k {
				found = append(found, it)
			}
		}
	}
	return found
}

func (d *judge) readItems(decl *php.Decl) (items []*item) {
	for _, a := range decl.Annotations {
		in := bind.AsMeant(d.table, a)
		for class, k := range kinds {
			if strings.EqualFold(a.Class, class) || in.Is(class) {
				items = append(items, &item{Instance: in, kind: k, move: d.moveOf[a]})
				break
			}
		}
	}
	return items
}

// isSensios is false for a subclass, whose constructor may set anything.
func (it *item) isSensios() bool { return strings.EqualFold(php.NamespaceOf(it.Class), namespace) }

func (it *item) isOnClass() bool { return it.Decl.IsClassLike() }

// value returns what a key is set to, or nil for none or null. A constant of unknown value comes as it is written.
func (d *judge) value(it *item, key string) *php.Value {
	place := slices.IndexFunc(it.Fields, func(f bind.Field) bool { return strings.EqualFold(f.Key, key) })
	if place < 0 {
		return nil
	}
	return d.resolved(it.Fields[place].Value, it.Decl)
}

func (d *judge) resolved(value *php.Value, decl *php.Decl) *php.Value {
	if actual := eval.Value(d.table, value, decl); actual != nil {
		value = actual
	}
	if value.Kind == php.Null {
		return nil
	}
	return value
}

// text returns the string that a key is set to, or "".
func (d *judge) text(it *item, key string) string {
	value := d.value(it, key)
	if value == nil || value.Kind != php.String {
		return ""
	}
	return value.Text
}

// texts returns the strings of a list, or the lone string. It reports whether the value, which may be nil, is no more.
func (d *judge) texts(value *php.Value, decl *php.Decl) (texts []string, isAll bool) {
	if value == nil {
		return nil, true
	}
	for _, element := range value.Elements() {
		actual := d.resolved(element, decl)
		if actual == nil || actual.Kind != php.String {
			return texts, false
		}
		texts = append(texts, actual.Text)
	}
	return texts, true
}
