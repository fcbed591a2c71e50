package compare

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/php"
)

// Sensio's metadata is read as what Symfony's own would be. This file evens out the ways to write that.

const (
	isGranted = `Symfony\Component\Security\Http\Attribute\IsGranted`
	mapEntity = `Symfony\Bridge\Doctrine\Attribute\MapEntity`
)

// normalized returns the facts that one comes to, which may be none.
func (f *fact) normalized() []*fact {
	if onto := f.Signature.Rules.Onto; onto != nil {
		f.moveToParameter(onto.Key)
	}
	f.isImplied = f.saysOnlyDefaults()
	if f.Class == isGranted && !f.IsUnbound {
		return f.plainChecks()
	}
	return []*fact{f}
}

func (f *fact) moveToParameter(key string) {
	name := f.given(key)
	for _, parameter := range f.on.Members {
		if name != nil && strings.Trim(name.text, "'$") == parameter.Name {
			f.on = parameter
			delete(f.Fields, key)
			return
		}
	}
}

var askedRole = regexp.MustCompile(`^\(*\s*is_granted\(\s*(?:'([\w.-]+)'|"([\w.-]+)")\s*(,\s*subject\s*)?\)[\s)]*$`)

// plainChecks turns an expression that only joins is_granted() with "and" into one check for each.
func (f *fact) plainChecks() []*fact {
	if message := f.given("message"); message != nil && message.text == php.Quote(expression.DefaultMessage) {
		delete(f.Fields, "message")
	}
	attribute := f.Fields["attribute"]
	if attribute == nil {
		return []*fact{f}
	}
	if attribute.Statement == nil {
		// A conversion adds this check to keep what Sensio does for a visitor without a token.
		f.isImplied = attribute.Text == "IS_AUTHENTICATED" && attribute.Span.Empty()
		return []*fact{f}
	}
	source := attribute.Statement.Fields["expression"]
	if source == nil || source.Kind != php.String {
		return []*fact{f}
	}
	var checks []*fact
	for clause := range strings.SplitSeq(strings.ReplaceAll(source.Text, " && ", " and "), " and ") {
		match := askedRole.FindStringSubmatch(clause)
		if match == nil {
			return []*fact{f}
		}
		checks = append(checks, f.asking(match[1]+match[2], match[3] != ""))
	}
	return checks
}

func (f *fact) asking(attribute string, hasSubject bool) *fact {
	statement := *f.Statement
	statement.Fields = maps.Clone(f.Fields)
	statement.Fields["attribute"] = &convert.Datum{Value: php.NewString(attribute)}
	if !hasSubject {
		delete(statement.Fields, "subject")
	}
	check := *f
	check.Statement = &statement
	return &check
}

// route is one that is the same in both trees.
type route struct {
	before, after *fact
	name          string
	segments      []string
}

// reorderedRoutes finds two routes of a class that changed places and may match one request. The first wins.
func reorderedRoutes(pairs []*pair) (found []*Difference) {
	byClass := map[*php.Decl][]route{}
	var classes []*php.Decl
	for _, p := range pairs {
		for _, r := range p.routes() {
			class := r.after.on.Class()
			if byClass[class] == nil {
				classes = append(classes, class)
			}
			byClass[class] = append(byClass[class], r)
		}
	}
	for _, class := range classes {
		routes := byClass[class]
		for i, first := range routes {
			overtakes := func(second route) bool { return second.overtakes(first) }
			if place := slices.IndexFunc(routes[i+1:], overtakes); place >= 0 {
				second := routes[i+1+place]
				message := "the route of " + second.name + " now comes before that of " + first.name +
					", and both may match one request"
				found = append(found, newDifference(Changed, second.before, second.after, message))
			}
		}
	}
	return found
}

func (p *pair) routes() (routes []route) {
	const kind = `symfony\component\routing\annotation\route`
	after := live(p.after, kind)
	for i, before := range live(p.before, kind) {
		path := before.given("path")
		if i < len(after) && before.on.Kind == php.Method && path != nil && isSame(before, after[i]) {
			routes = append(routes, route{before, after[i], p.name, strings.Split(strings.Trim(path.text, "'/"), "/")})
		}
	}
	return routes
}

func (r route) overtakes(first route) bool {
	wasLater := r.before.on.File == first.before.on.File && r.before.on.Span.Start > first.before.on.Span.Start
	if !wasLater || r.after.on.Span.Start >= first.after.on.Span.Start {
		return false
	}
	if valueAt("priority", r.after, r.after).orNull().text != valueAt("priority", first.after, first.after).orNull().text {
		return false
	}
	mayBeEqual := func(a, b string) bool { return a == b || strings.Contains(a+b, "{") }
	return slices.EqualFunc(r.segments, first.segments, mayBeEqual) && r.sharesMethodWith(first)
}

func (r route) sharesMethodWith(other route) bool {
	own := r.after.given("methods").orNull().items
	others := other.after.given("methods").orNull().items
	isShared := func(method *value) bool {
		return slices.ContainsFunc(others, func(v *value) bool { return strings.EqualFold(v.text, method.text) })
	}
	return len(own) == 0 || len(others) == 0 || slices.ContainsFunc(own, isShared)
}
