package prepare

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/testcase"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// gatherer gives one class the tags that count for its tests.
type gatherer struct {
	*mover
	table *symbols.Table
	class *php.Decl
	// classTags holds the class's own tags, and those that it gets from the docblocks of its traits.
	classTags []coverageTag
	// present holds what the class has and keeps, and gained what it gets.
	present, gained []form

	// hasMoved is true once a tag of a method has gone to the class, or was there already.
	hasMoved bool
	// isWidened is true if a class has taken the place of one of its methods.
	isWidened bool
	// unlimited is a test that counts for all code that it runs, or nil.
	unlimited *php.Decl
}

// form is a target as a class can have it.
type form struct {
	testcase.Target
	// metadata is the attribute, or what a tag stands for.
	metadata *php.Annotation
}

func newGatherer(m *mover, class *php.Decl) *gatherer {
	g := &gatherer{mover: m, table: m.tableOf(class), class: class}
	if m.hasAttribute(class) {
		return g
	}
	g.classTags = slices.Clone(m.coverageOn(class))
	// Of two traits with the same tag, the later one counts.
	for _, name := range slices.Backward(class.Traits) {
		if trait := g.table.Decl(name); trait != nil && isConcrete(class) {
			g.classTags = append(g.classTags, withOtherNames(m.coverageOn(trait), g.classTags)...)
		}
	}
	return g
}

func withOtherNames(tags, others []coverageTag) []coverageTag {
	return slices.DeleteFunc(slices.Clone(tags), func(tag coverageTag) bool {
		return slices.ContainsFunc(others, func(other coverageTag) bool { return other.Name == tag.Name })
	})
}

func (g *gatherer) gather() {
	for _, a := range g.class.Attributes {
		if target, isTarget := testcase.TargetOf(g.table, a); isTarget {
			g.present = append(g.present, form{target, a})
		}
	}
	for _, tag := range g.classTags {
		g.takeFromClass(tag)
	}
	wasLimited := slices.ContainsFunc(slices.Concat(g.present, g.gained), func(f form) bool { return f.IsCovered })
	if isConcrete(g.class) {
		for _, method := range testcase.MethodsOf(g.table, g.class) {
			g.takeFromMethod(method)
		}
	}
	if !g.mayDropDefault() {
		g.keepDefaults()
	}
	g.write()
	g.explain(wasLimited)
}

func (g *gatherer) takeFromClass(tag coverageTag) {
	if tag.isDefault() {
		g.join(g.class, tag.decl)
		return
	}
	wanted, why := g.formOf(tag)
	isFine := why == "" && tag.decl == g.class && tag.Leave == "" && g.expanded(tag) == tag.target
	if isFine {
		g.decide(tag, staysOnClass)
		g.present = append(g.present, wanted)
	} else if tag.decl == g.class || g.mayGiveUp(tag.decl) {
		g.take(tag, wanted, why)
	}
}

func (g *gatherer) takeFromMethod(method *php.Decl) {
	if !testcase.IsTest(g.table, method) {
		return
	}
	isLimited := g.coversNothing(method)
	for _, tag := range g.coverageOn(method) {
		wanted, why := g.formOf(tag)
		isLimited = isLimited || wanted.IsCovered
		if g.mayGiveUp(method.Class()) {
			g.take(tag, wanted, why)
			g.hasMoved = g.hasMoved || why == ""
		}
	}
	if !isLimited && g.unlimited == nil {
		g.unlimited = method
	}
}

// take gives the class a tag's form, unless it has that already.
func (g *gatherer) take(tag coverageTag, wanted form, whyNoForm string) {
	g.join(g.class, tag.decl)
	if whyNoForm != "" {
		g.decide(tag, hasNoForm)
		g.reasons[tag.place()] = whyNoForm
		return
	}
	g.decide(tag, isMoved)
	g.isWidened = g.isWidened || (wanted.Method == "" && memberOfClass.MatchString(g.expanded(tag)))
	includes := func(other form) bool { return other.Includes(wanted.Target) }
	if slices.ContainsFunc(g.present, includes) || slices.ContainsFunc(g.gained, includes) {
		return
	}
	g.gained = slices.DeleteFunc(g.gained, func(other form) bool { return wanted.Includes(other.Target) })
	g.gained = append(g.gained, wanted)
}

// mayDropDefault reports whether no tag that stays needs the class's default class.
func (g *gatherer) mayDropDefault() bool {
	isRelative := func(tag coverageTag) bool { return strings.HasPrefix(tag.target, "::") }
	return !slices.ContainsFunc(testcase.MethodsOf(g.table, g.class), func(method *php.Decl) bool {
		return slices.ContainsFunc(g.coverageOn(method), isRelative) && !g.mayGiveUp(method.Class())
	})
}

func (g *gatherer) keepDefaults() {
	for _, tag := range g.classTags {
		if tag.isDefault() {
			g.decide(tag, staysOnClass)
		}
	}
}

// expanded returns a tag's target in full. PHPUnit takes the default class from the class that it runs.
// Without one it fails, and that of the tag's own class is what was meant.
func (g *gatherer) expanded(tag coverageTag) string {
	return withDefault(tag, slices.Concat(g.classTags, g.coverageOn(tag.decl.Class())))
}

// memberOfClass matches "Class::method", and PHPUnit 9's "Class::<public>" and "Class<extended>".
var memberOfClass = regexp.MustCompile(`^\\?([\w\\]+)(?:::(\w*)|<)`)

// formOf returns what the class can have in a tag's place, or why there is nothing.
// Where the version cannot name a method, the form is its class.
func (g *gatherer) formOf(tag coverageTag) (wanted form, why string) {
	if g.coversNothing(g.class) {
		return form{}, "its class covers nothing"
	}
	text := g.expanded(tag)
	member := memberOfClass.FindStringSubmatch(text)
	if member == nil {
		return g.formFor(tag.Name, text)
	}
	target := testcase.Target{Class: member[1], Method: member[2]}
	if why := target.WhyInvalid(g.table, g.class.File); why != "" {
		return form{}, why
	}
	target = target.Declared(g.table)
	if wanted, why = g.formFor(tag.Name, target.String()); why == "" {
		return wanted, ""
	}
	target.Method = ""
	return g.formFor(tag.Name, target.String())
}

func (g *gatherer) formFor(name, text string) (wanted form, why string) {
	const noAttribute = "no attribute of this PHPUnit can name that"
	match := plaintag.MatchOn(g.table, g.profile, g.class, name, text)
	switch {
	case match.Entry == nil:
		return form{}, noAttribute
	case len(match.Refusals) > 0:
		return form{}, match.Refusals[0].Reason
	}
	a := &php.Annotation{Plain: true, Name: name, Class: match.Entry.Attribute, Args: match.Args, Decl: g.class}
	target, isTarget := testcase.TargetOf(g.table, a)
	if !isTarget {
		return form{}, noAttribute
	}
	if why := target.WhyInvalid(g.table, g.class.File); why != "" {
		return form{}, why
	}
	return form{target, a}, ""
}

func (g *gatherer) coversNothing(decl *php.Decl) bool {
	isAttribute := func(a *php.Annotation) bool { return php.ShortName(a.Class) == "CoversNothing" }
	isTag := func(tag plaintag.Tag) bool { return tag.Name == "coversNothing" }
	return slices.ContainsFunc(decl.Attributes, isAttribute) || slices.ContainsFunc(g.tagsOn(decl), isTag)
}

func (g *gatherer) write() {
	for _, gained := range g.gained {
		// Beside an attribute, PHPUnit would not read a tag.
		if g.hasAttribute(g.class) {
			g.addAttribute(gained)
		} else {
			g.addTag(g.class, "@"+gained.metadata.Name+" "+gained.String())
		}
	}
}

func (g *gatherer) addAttribute(gained form) {
	// The class may not both cover and use the same code.
	isIncluded := func(other form) bool { return gained.Includes(other.Target) }
	if i := slices.IndexFunc(g.present, isIncluded); i >= 0 {
		used := g.present[i].metadata
		covering := strings.Replace(`\`+used.Class, `\Uses`, `\Covers`, 1)
		g.edit(g.class, textedit.Edit{Span: used.NameSpan, Text: covering})
		const format = "%s now covers its target, since a test does, and PHPUnit 12 warns about both; " +
			"phpunit --uses no longer selects this class by it"
		g.say(g.class, refusal.Differs, used.NameSpan, format, used)
		return
	}
	var args []string
	for _, arg := range gained.metadata.Args {
		text := arg.Value.String()
		if arg.Value.Kind == php.ClassName {
			text = `\` + arg.Value.Class + "::class"
		}
		args = append(args, text)
	}
	file := g.class.File
	head := g.class.Head
	attribute := `#[\` + gained.metadata.Class + "(" + strings.Join(args, ", ") + ")]"
	g.edit(g.class, textedit.Insert(head, attribute+file.LineEnd(head)+file.Indentation(head)))
}

// explain says how the coverage report differs. wasLimited is true if the class itself covered something.
func (g *gatherer) explain(wasLimited bool) {
	say := func(format string, args ...any) { g.say(g.class, refusal.Differs, g.class.NameSpan, format, args...) }
	isLimited := slices.ContainsFunc(g.gained, func(f form) bool { return f.IsCovered })
	switch {
	case isLimited && !wasLimited && g.unlimited != nil:
		say("the @covers of this class's methods now hold for all of its tests, also for those without one, "+
			"such as %s(): their other code no longer counts as covered, "+
			"and beStrictAboutCoverageMetadata makes them risky", g.unlimited.Name)
	case g.hasMoved:
		say("the @covers and @uses of this class's methods now hold for all of its tests; " +
			"this changes only the coverage report, in which more may count as covered")
	}
	if g.isWidened {
		say("a whole class takes the place of its methods in @covers or @uses, as no attribute of this PHPUnit " +
			"can name them; more of it may count as covered")
	}
}
