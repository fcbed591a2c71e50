package compare

import (
	"cmp"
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

// plainChecks gives each part of an expression that "and" joins a check of its own, as all checks must hold.
func (f *fact) plainChecks() []*fact {
	if message := f.given("message"); message != nil && message.text == php.Quote(expression.DefaultMessage) {
		delete(f.Fields, "message")
	}
	attribute := f.Fields["attribute"]
	if attribute == nil {
		return []*fact{f}
	}
	source := expressionIn(attribute)
	if source == "" {
		// A conversion adds this check to keep what Sensio does for a visitor without a token.
		f.isImplied = attribute.Text == "IS_AUTHENTICATED" && attribute.Span.Empty()
		return []*fact{f}
	}
	var checks []*fact
	for _, clause := range clausesOf(withArguments(source, f.Fields["subject"])) {
		checks = append(checks, f.asking(clause))
	}
	return checks
}

// expressionIn returns the text of a "new Expression", or "".
func expressionIn(d *convert.Datum) string {
	if d.Statement == nil {
		return ""
	}
	if source := d.Statement.Fields["expression"]; source != nil && source.Kind == php.String {
		return source.Text
	}
	return ""
}

var subjectOrString = regexp.MustCompile(`"[^"]*"|'[^']*'|\.\w+|\bsubject\b(?:\[["'](\w+)["']\])?`)

// withArguments puts what the subject passes in its place, so that a clause means the same alone.
func withArguments(source string, subject *convert.Datum) string {
	if subject == nil {
		return source
	}
	nameOf := func(d *convert.Datum) string { return cmp.Or(expressionIn(d), d.Text, d.String()) }
	return subjectOrString.ReplaceAllStringFunc(source, func(found string) string {
		if !strings.HasPrefix(found, "subject") {
			return found
		}
		if subject.Kind != php.Array {
			return nameOf(subject) + found[len("subject"):]
		}
		key := subjectOrString.FindStringSubmatch(found)[1]
		for _, entry := range subject.Entries {
			if cmp.Or(entry.Key, entry.Value).Text == key {
				return nameOf(entry.Value)
			}
		}
		return found
	})
}

var expressionToken = regexp.MustCompile(`"[^"]*"|'[^']*'|[()\[\]{}?]|&&|\|\||\.?\w+`)

// clausesOf returns the parts that "and" joins at the top of an expression, without the brackets around each.
func clausesOf(source string) []string {
	source = strings.TrimSpace(source)
	var parts []string
	depth := 0
	start := 0
	firstClose := -1
	for _, at := range expressionToken.FindAllStringIndex(source, -1) {
		switch token := source[at[0]:at[1]]; {
		case token == "(" || token == "[" || token == "{":
			depth++
		case token == ")" || token == "]" || token == "}":
			depth--
			if depth == 0 && firstClose < 0 {
				firstClose = at[1]
			}
		case depth != 0:
		case token == "or" || token == "||" || token == "xor" || token == "?":
			return []string{source}
		case token == "and" || token == "&&":
			parts = append(parts, clausesOf(source[start:at[0]])...)
			start = at[1]
		}
	}
	switch {
	case start > 0:
		return append(parts, clausesOf(source[start:])...)
	case strings.HasPrefix(source, "(") && firstClose == len(source):
		return clausesOf(source[1 : len(source)-1])
	}
	return []string{source}
}

var askedRole = regexp.MustCompile(`^is_granted\(\s*(?:'([\w.-]+)'|"([\w.-]+)")\s*(?:,\s*(\w+)\s*)?\)$`)

// asking returns the check for one clause. A lone is_granted() is what IsGranted says without an expression.
func (f *fact) asking(clause string) *fact {
	text := func(s string) *convert.Datum { return &convert.Datum{Value: php.NewString(s)} }
	statement := *f.Statement
	statement.Fields = maps.Clone(f.Fields)
	delete(statement.Fields, "attribute")
	delete(statement.Fields, "subject")
	if match := askedRole.FindStringSubmatch(clause); match == nil {
		statement.Fields["expression"] = text(clause)
	} else {
		statement.Fields["attribute"] = text(match[1] + match[2])
		if match[3] != "" {
			statement.Fields["subject"] = text(match[3])
		}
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
