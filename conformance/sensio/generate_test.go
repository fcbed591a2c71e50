package sensio

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// signature is a route with a method's parameters, and the converters that may go with them.
type signature struct {
	path, parameters string
	converters       []string
}

var signatures = []signature{
	{"/", "", nil},
	{"/{id}", "$id", nil},
	{"/{id}", "Request $request", nil},
	{"/{id}", "Size $id", nil},
	{"/{id}", "Part $part", []string{
		`ParamConverter("part")`,
		`ParamConverter("part", class=Part::class)`,
		`ParamConverter("part", class="Shop\Part", converter="doctrine.orm")`,
		`ParamConverter("part", options={"repository_method"="findVisible"})`,
		`ParamConverter("part", class=Part::class, options={"repository_method"="findVisible"})`,
		`Entity("part", expr="repository.findVisible(id)")`,
		`Entity("part", class=Part::class, expr="repository.findVisible(id)")`,
	}},
	{"/{part}", "Part $part, Request $request", []string{`ParamConverter("part", class=Part::class)`}},
	{"/{pid}", "?Part $part", []string{
		`ParamConverter("part", options={"id"="pid"})`,
		`ParamConverter("part", class=Part::class, options={"id"="pid"})`,
		`ParamConverter("part", class=Part::class, isOptional=true, options={"id"="pid"})`,
	}},
	{"/{slug}/{part}", "?Part $part = null", []string{
		`ParamConverter("part", class=Part::class, isOptional=true)`,
		`ParamConverter("part", options={"mapping"={"slug"="slug", "part"="id"}, "strip_null"=true})`,
	}},
	{"/{slug}", "Part $part, string $slug", []string{
		`ParamConverter("part", class=Part::class)`,
		`ParamConverter("part", class=Part::class, options={"mapping"={"slug"="slug"}})`,
	}},
	{"/{crate}/{slug}", "Crate $crate, Part $part", []string{
		`ParamConverter("crate", class=Crate::class, options={"mapping"={"crate"="code"}})`,
		`ParamConverter("crate", class=Crate::class)`,
		`ParamConverter("part", class=Part::class, options={"mapping"={"crate"="crate", "slug"="slug"}})`,
		`ParamConverter("part", class=Part::class, options={"exclude"={"crate"}})`,
		`Entity("part", expr="repository.findOneBy({crate: crate, slug: slug})")`,
	}},
	{"/{code}/{slug}", "Crate $crate, Part $part", []string{
		`ParamConverter("crate", class=Crate::class, options={"mapping"={"code"="code"}})`,
		`ParamConverter("part", class=Part::class, options={"mapping"={"slug"="slug"}})`,
		`ParamConverter("part", class=Part::class)`,
	}},
	{"/{day}/{id}", `\DateTime $day, Part $part`, []string{
		`ParamConverter("day", class=\DateTime::class)`,
		`ParamConverter("part", class=Part::class, options={"id"="id"})`,
	}},
}

// Metadata that starts with a variable's name and a colon is used only where the action has that variable.
var (
	checks = []string{
		`IsGranted("ROLE_USER")`,
		`IsGranted("ROLE_STAFF")`,
		`IsGranted("ROLE_ADMIN", statusCode=404)`,
		`IsGranted("ROLE_USER", message="Members only.")`,
		`IsGranted("EDIT")`,
		`id:IsGranted("VIEW", subject="id")`,
		`part:IsGranted("VIEW", subject="part", statusCode=410)`,
		`part:IsGranted("EDIT", subject="part")`,
		`crate:IsGranted("PAIR", subject={"crate", "part"})`,
		`Security("is_granted('ROLE_USER')")`,
		`Security("is_granted('ROLE_ADMIN') or is_granted('ROLE_BANNED')", statusCode=404)`,
		`Security("not is_granted('ROLE_BANNED')")`,
		`Security("'ROLE_STAFF' in roles", message="Staff only.")`,
		`Security("user.getUserIdentifier() starts with 'a'")`,
		`Security("request.getPathInfo() ends with '1'")`,
		`id:Security("id != '2'")`,
		`part:Security("is_granted('VIEW', part)")`,
		`part:Security("part and part.owner == user.getUserIdentifier() and subject.isMethod('GET')")`,
		`crate:Security("part.crate.id == crate.id")`,
	}
	caches = []string{
		`Cache(smaxage=60)`,
		`Cache(maxage="5", public=false, vary={"Accept"})`,
		`Cache(expires="2030-01-01", mustRevalidate=true, maxStale=3, vary="Cookie")`,
		`Cache(etag="'always'", public=true)`,
		`id:Cache(Etag="id")`,
		`part:Cache(lastModified="part.changed()")`,
		`part:Cache(etag="'p' ~ part")`,
	}
	templates = []string{
		`Template("page.html.twig")`,
		`Template("other.html.twig", isStreamable=true)`,
		`id:Template("page.html.twig", vars={"id"})`,
		`part:Template("page.html.twig", vars={"part"})`,
	}
)

type generator struct{ *rand.Rand }

func generated(count int) (all []application) {
	g := generator{rand.New(rand.NewPCG(14, 2))}
	for i := range count {
		s := settings{autoConvert: g.IntN(4) > 0, autoMapping: g.IntN(6) > 0}
		all = append(all, application{name: fmt.Sprint("Generated", i), code: g.controller(), settings: s})
	}
	return all
}

// some returns up to that many of the choices that suit the signature, each with a chance of one in odds.
func (g generator) some(choices []string, s signature, most, odds int) (picked []string) {
	var suitable []string
	for _, choice := range choices {
		name, rest, isLimited := strings.Cut(choice, ":")
		if !isLimited || !isLower(name) {
			suitable = append(suitable, choice)
		} else if strings.Contains(s.path+s.parameters, name) {
			suitable = append(suitable, rest)
		}
	}
	for range most {
		if len(suitable) > 0 && g.IntN(odds) == 0 {
			picked = append(picked, suitable[g.IntN(len(suitable))])
		}
	}
	return picked
}

func isLower(text string) bool { return text == strings.ToLower(text) }

func docblock(metadata []string) string {
	if len(metadata) == 0 {
		return ""
	}
	return "/**\n * @Sensio\\" + strings.Join(metadata, "\n * @Sensio\\") + "\n */\n"
}

// controller returns a class with one or two actions, of which the first may come from a parent or a trait.
func (g generator) controller() string {
	s := signatures[g.IntN(len(signatures))]
	onClass := docblock(append(g.some(checks, s, 2, 5), g.some(caches, s, 1, 8)...))
	first := g.action("first", s)
	second := ""
	if g.IntN(3) == 0 {
		second = g.action("second", signatures[g.IntN(len(signatures))])
	}
	switch g.IntN(6) {
	case 0:
		onParent := docblock(g.some(checks, s, 1, 2))
		const format = "%sabstract class Base\n{\n%s}\n\n%sclass PageController extends Base\n{\n%s}\n"
		return fmt.Sprintf(format, onParent, first, onClass, second)
	case 1:
		return fmt.Sprintf("trait Pages\n{\n%s}\n\n%sclass PageController\n{\nuse Pages;\n%s}\n", first, onClass, second)
	}
	return fmt.Sprintf("%sclass PageController\n{\n%s%s}\n", onClass, first, second)
}

func (g generator) action(name string, s signature) string {
	metadata := g.some(s.converters, s, 1+strings.Count(s.path, "/")/2, 1+g.IntN(2))
	metadata = append(metadata, g.some(checks, s, 2, 3)...)
	metadata = append(metadata, g.some(caches, s, 1, 4)...)
	body := "return page(...func_get_args());"
	if template := g.some(templates, s, 1, 4); len(template) > 0 {
		metadata = append(metadata, template...)
		body = []string{"", "return get_defined_vars();"}[g.IntN(2)]
	} else if strings.Contains(s.parameters, "$request") && g.IntN(2) == 0 {
		body = "return page($request->attributes->get('part'));"
	}
	const format = "%s#[Route('/%s%s')]\npublic function %s(%s) { %s }\n"
	return fmt.Sprintf(format, docblock(metadata), name, s.path, name, s.parameters, body)
}
