package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Nelmio gives a response or parameter that stands alone to every method of the action's routes. As an attribute
// beside #[OA\Get], it becomes part of that operation first, and the other methods lose it.

// whyRouteLoses finds a sibling whose operations would change because another takes it in.
func (c *Converter) whyRouteLoses(decl *php.Decl, nodes []*node) *refusal.Reason {
	table := c.Before.Symbols()
	var operations []*php.Annotation
	for _, a := range decl.Annotations {
		if s := table.Signature(a.Class); s != nil && s.Is(openAPI+"Operation") {
			operations = append(operations, a)
		}
	}
	if len(operations) == 0 {
		return nil
	}
	operation := operations[0]
	child := c.childOf(operation, nodes)
	if child == nil {
		return nil
	}
	if help := c.whyAbsorbingCounts(operations); help != "" {
		return refusal.Of(child, absorbedFormat, operation).Advise(help)
	}
	return nil
}

// childOf returns something beside the operation, or on a parameter, that the operation has a place for, or nil.
func (c *Converter) childOf(operation *php.Annotation, nodes []*node) *php.Annotation {
	parent := c.Before.Symbols().Signature(operation.Class)
	for _, n := range nodes {
		if hasSlot(parent, n.signature) {
			return n.origin
		}
	}
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.origin == operation }) {
		return c.childOnParameter(parent, operation.Decl)
	}
	return nil
}

// whyAbsorbingCounts returns "" if the document is the same whether or not the operations take in their siblings.
// Otherwise it says what to do.
func (c *Converter) whyAbsorbingCounts(operations []*php.Annotation) string {
	const nest = "nest it in each operation that it is meant for"
	table := c.Before.Symbols()
	in := bind.AsMeant(table, operations[0])
	// Until then, a child also stays beside its parent, and so counts twice.
	isTooOld := table.Signature(openAPI + "Operation").Release.Version.Before(semver.Version{4, 4, 7})
	switch {
	case len(operations) > 1 || isTooOld || !in.Decl.HasKind("method"):
		return nest
	case c.losesOperationID(in):
		return nest + `, or add "operationId" to the operation`
	case !strings.HasPrefix(in.Signature.Name, `OpenApi\`):
		return "" // Nelmio's own Operation holds for every method
	case in.Value("path") != nil:
		return nest + `, or remove "path"`
	}
	method := strings.ToUpper(php.ShortName(in.Signature.Name))
	if !allowsOnly(table, in.Decl, method) {
		return nest + `, or give the action a route with only the method "` + method + `"`
	}
	return ""
}

// losesOperationID covers Nelmio before 4.26, which names an operation only if something stands beside it.
func (c *Converter) losesOperationID(operation *bind.Instance) bool {
	version := c.versions().Of("nelmio/api-doc-bundle")
	if !version.Known() || !version.Before(semver.Version{4, 26}) || operation.Value("operationId") != nil {
		return false
	}
	staysBeside := func(a *php.Annotation) bool {
		s := c.Before.Symbols().Signature(a.Class)
		return s != nil && s.Is(openAPI+"AbstractAnnotation") && !s.Is(openAPI+"Operation") &&
			(a.Decl != operation.Decl || !hasSlot(operation.Signature, s))
	}
	return !slices.ContainsFunc(slices.Concat(operation.Decl.Annotations, operation.Decl.Parent.Annotations), staysBeside)
}

// allowsOnly reports whether the action has routes, and none of them allows another HTTP method.
func allowsOnly(table *symbols.Table, action *php.Decl, method string) bool {
	// A route on the class adds its methods to those of each action.
	for _, route := range routesOn(table, action.Parent) {
		if route.Value("methods") != nil {
			return false
		}
	}
	routes := routesOn(table, action)
	for _, route := range routes {
		if !strings.EqualFold(onlyMethod(table, route), method) {
			return false
		}
	}
	return len(routes) > 0
}

func routesOn(table *symbols.Table, decl *php.Decl) (routes []*bind.Instance) {
	for _, a := range decl.Annotations {
		s := table.Signature(a.Class)
		isRoute := func(name string) bool { return s != nil && s.Is(`Symfony\Component\Routing\`+name) }
		if isRoute(`Annotation\Route`) || isRoute(`Attribute\Route`) {
			routes = append(routes, bind.AsMeant(table, a))
		}
	}
	return routes
}

// onlyMethod returns the one HTTP method that a route allows, or "".
func onlyMethod(table *symbols.Table, route *bind.Instance) string {
	methods := route.Value("methods")
	if methods == nil {
		if strings.HasPrefix(route.Signature.Name, `FOS\RestBundle\`) {
			return php.ShortName(route.Signature.Name) // as in @Rest\Get
		}
		return ""
	}
	if methods.IsList() && len(methods.Items) == 1 {
		methods = methods.Items[0].Value
	}
	actual := eval.Value(table, methods, route.Decl)
	if actual == nil || actual.Kind != php.String {
		return ""
	}
	return actual.Text
}
