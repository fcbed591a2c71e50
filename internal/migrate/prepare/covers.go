package prepare

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// PHPUnit's attributes for coverage stand only on a class, and count only on the very class that it runs: not on a
// parent or a trait. So each tag moves to every concrete class that it counts for today. That changes which lines
// each test counts for in a coverage report, and never which tests run.

const defaultSuffix = "DefaultClass"

// coverageTag is a @covers or @uses, or the tag that gives their default class.
type coverageTag struct {
	plaintag.Tag
	decl *php.Decl
	// head is the span of the name and the target. Words after those are prose.
	head   php.Span
	target string
}

func (t coverageTag) isDefault() bool { return strings.HasSuffix(t.Name, defaultSuffix) }

func (t coverageTag) place() place { return place{t.decl.File.Path, t.head.Start} }

// mover moves the tags of one run.
type mover struct {
	tagEditor
	// runners keeps the answers of runnersOf.
	runners map[*php.Decl][]*php.Decl
	// fates holds what became of each tag that counts for a class, and reasons why one has no form.
	fates   map[place]fate
	reasons map[place]string
}

// fate is what the classes have made of a tag. With several, the highest counts.
type fate uint8

const (
	hasNoEffect fate = iota
	hasNoForm
	isMoved
	staysOnClass
)

func moveCoverage(e tagEditor, classes []*php.Decl) {
	m := &mover{
		tagEditor: e,
		runners:   map[*php.Decl][]*php.Decl{},
		fates:     map[place]fate{},
		reasons:   map[place]string{},
	}
	hasNone := func(class *php.Decl) bool { return len(m.coverageIn(class)) == 0 }
	holders := slices.DeleteFunc(slices.Clone(classes), hasNone)
	isDone := map[place]bool{}
	for _, holder := range holders {
		for _, class := range append([]*php.Decl{holder}, m.runnersOf(holder)...) {
			if !isDone[placeOf(class)] && class.Kind == php.Class && m.mayEdit(class) {
				isDone[placeOf(class)] = true
				newGatherer(m, class).gather()
			}
		}
	}
	for _, holder := range holders {
		m.clear(holder)
	}
}

func (m *mover) tableOf(decl *php.Decl) *symbols.Table { return m.job.ViewOf(decl.File).Symbols() }

// coverageIn returns the tags of a class and of its own methods.
func (m *mover) coverageIn(class *php.Decl) (tags []coverageTag) {
	for _, decl := range append([]*php.Decl{class}, class.Members...) {
		tags = append(tags, m.coverageOn(decl)...)
	}
	return tags
}

func (m *mover) coverageOn(decl *php.Decl) (tags []coverageTag) {
	for _, tag := range m.tagsOn(decl) {
		if kind := strings.TrimSuffix(tag.Name, defaultSuffix); kind == "covers" || kind == "uses" {
			tags = append(tags, readCoverage(decl, tag))
		}
	}
	return tags
}

// runnersOf returns the concrete classes that PHPUnit may run with the methods of a class or trait.
func (m *mover) runnersOf(holder *php.Decl) []*php.Decl {
	runners, isKnown := m.runners[holder]
	if isKnown {
		return runners
	}
	table := m.tableOf(holder)
	for _, class := range sources.WithHeirs(table.Files, holder) {
		if class.Name != "" && isConcrete(class) && plaintag.ReadsTagsOf(table, m.profile, class) {
			runners = append(runners, class)
		}
	}
	m.runners[holder] = runners
	return runners
}

func isConcrete(class *php.Decl) bool {
	return class.Kind == php.Class && class.Modifiers&php.Abstract == 0
}

// mayGiveUp reports whether the tags in a class or trait can leave it: the run can edit each class that they count for.
func (m *mover) mayGiveUp(holder *php.Decl) bool {
	if !m.mayEdit(holder) {
		return false
	}
	runners := m.runnersOf(holder)
	return len(runners) > 0 && !slices.ContainsFunc(runners, func(runner *php.Decl) bool { return !m.mayEdit(runner) })
}

func (m *mover) decide(tag coverageTag, what fate) {
	m.fates[tag.place()] = max(m.fates[tag.place()], what)
}

// clear takes the tags out of a class or trait, once all classes have gathered theirs.
func (m *mover) clear(holder *php.Decl) {
	isPassedOn := false
	for _, tag := range m.coverageIn(holder) {
		isOwnTag := tag.decl == holder && holder.Kind == php.Class
		what := m.fates[tag.place()]
		switch {
		case what == staysOnClass, !isOwnTag && !m.mayGiveUp(holder):
		case tag.isDefault():
			m.replace(tag.decl, tag.head, "")
		case what == isMoved:
			m.replace(tag.decl, tag.head, "")
			isPassedOn = isPassedOn || !isOwnTag
		default:
			m.turnToSee(tag, what)
		}
	}
	if isPassedOn && !isConcrete(holder) {
		const message = "the @covers and @uses here move to the project's classes that run these tests, " +
			"as PHPUnit reads their attributes nowhere else; a class outside the project no longer gets them"
		m.say(holder, refusal.Differs, holder.NameSpan, message)
	}
}

func (m *mover) turnToSee(tag coverageTag, what fate) {
	text := tag.decl.File.Text(tag.Span)
	if what == hasNoForm {
		const format = "%s becomes @see, because %s; this changes only the coverage report"
		m.say(tag.decl, refusal.Dropped, tag.Span, format, text, m.reasons[tag.place()])
	} else {
		m.say(tag.decl, refusal.Dropped, tag.Span, "%s counts for no test, so it becomes @see", text)
	}
	m.replace(tag.decl, tag.head, "@see "+withDefault(tag, m.coverageOn(tag.decl.Class())))
}

func readCoverage(decl *php.Decl, tag plaintag.Tag) coverageTag {
	head := nameAndTarget.FindStringSubmatch(decl.File.Text(tag.Span))
	return coverageTag{
		Tag:    tag,
		decl:   decl,
		head:   php.Span{Start: tag.Span.Start, End: tag.Span.Start + len(head[0])},
		target: strings.TrimRight(head[1], "()"),
	}
}

var nameAndTarget = regexp.MustCompile(`^\S+[ \t]*(\S*)`)

// withDefault returns a tag's target, with the first default class among a class's tags written into it.
func withDefault(tag coverageTag, classTags []coverageTag) string {
	for _, other := range classTags {
		if other.Name == tag.Name+defaultSuffix && other.target != "" && strings.HasPrefix(tag.target, "::") {
			return `\` + strings.TrimPrefix(other.target, `\`) + tag.target
		}
	}
	return tag.target
}
