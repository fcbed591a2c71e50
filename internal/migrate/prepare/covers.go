package prepare

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// PHPUnit's attributes for coverage stand only on a class. Moving the tags there changes which lines
// each test counts for in a coverage report, and never which tests run.

var coverageTags = []string{"covers", "uses", "coversDefaultClass", "usesDefaultClass"}

func classWideTags(j *job.Job) (steps []Step) {
	place := slices.IndexFunc(j.TagProfiles, func(profile *profiles.Profile) bool { return profile.Name == "phpunit" })
	if place < 0 || !j.SelectsProfile(j.TagProfiles[place]) {
		return nil
	}
	for _, file := range j.Files {
		if !j.Covers(file) || !strings.Contains(file.Source, "@covers") && !strings.Contains(file.Source, "@uses") {
			continue
		}
		edited := File{File: file}
		for _, class := range file.Classes {
			m := mover{table: j.ViewOf(file).Symbols(), profile: j.TagProfiles[place], class: class, file: &edited}
			m.moveTags()
		}
		if len(edited.Edits) > 0 {
			steps = append(steps, Step{Files: []File{edited}, Serves: []string{file.Path}})
		}
	}
	return steps
}

// mover moves the tags of one class.
type mover struct {
	table   *symbols.Table
	profile *profiles.Profile
	class   *php.Decl
	file    *File
	// defaults holds the default class of "covers" and of "uses".
	defaults map[string]string
	// present holds the tags that the class has or gets, and moved those that it gets.
	present map[string]bool
	moved   []coverage
	// edits holds those of each declaration's docblock.
	edits map[*php.Decl][]textedit.Edit
	// hasMoved is true once a tag of a method has gone to the class, or was there already.
	hasMoved bool
}

type coverage struct {
	tag, target string
}

func (c coverage) String() string { return "@" + c.tag + " " + c.target }

func (m *mover) moveTags() {
	start := min(m.class.Span.Start, m.class.Doc.Start)
	if m.class.Doc.Empty() {
		start = m.class.Span.Start
	}
	if m.class.Name == "" || strings.Contains(m.file.Source[start:m.class.Span.End], "annolint:ignore") {
		return
	}
	m.defaults = map[string]string{}
	m.present = map[string]bool{}
	m.edits = map[*php.Decl][]textedit.Edit{}
	for _, tag := range m.tagsOn(m.class) {
		if kind, isDefault := strings.CutSuffix(tag.Name, "DefaultClass"); isDefault {
			m.defaults[kind] = strings.TrimPrefix(m.targetOf(tag), `\`)
		}
	}
	for _, decl := range append([]*php.Decl{m.class}, m.class.Members...) {
		for _, tag := range m.tagsOn(decl) {
			m.move(decl, tag)
		}
	}
	m.addToClass()
	if m.hasMoved {
		const message = "the @covers and @uses of this class's methods now hold for all of its tests; " +
			"this changes only the coverage report"
		m.file.Notices = append(m.file.Notices, refusal.Notice{Rule: refusal.Differs, At: m.class.NameSpan, Message: message})
	}
}

// tagsOn passes over a docblock that an attribute hides. Its tags have no effect to keep.
func (m *mover) tagsOn(decl *php.Decl) []plaintag.Tag {
	if m.hasAttribute(decl) {
		return nil
	}
	return slices.DeleteFunc(plaintag.Read(m.table, m.profile, decl), func(tag plaintag.Tag) bool {
		return !slices.Contains(coverageTags, tag.Name)
	})
}

func (m *mover) hasAttribute(decl *php.Decl) bool {
	return slices.ContainsFunc(decl.Attributes, func(a *php.Annotation) bool { return m.profile.PackageOf(a.Class) != "" })
}

func (m *mover) targetOf(tag plaintag.Tag) string {
	words := strings.Fields(m.file.Text(tag.Span))
	if len(words) < 2 {
		return ""
	}
	return strings.TrimRight(words[1], "()")
}

func (m *mover) move(decl *php.Decl, tag plaintag.Tag) {
	if strings.HasSuffix(tag.Name, "DefaultClass") {
		m.remove(decl, tag)
		return
	}
	wanted, hasForm := m.lastingForm(tag)
	isExpanded := hasForm && wanted.target != m.targetOf(tag)
	switch {
	case decl == m.class && tag.Leave == "" && !(isExpanded && strings.HasPrefix(m.targetOf(tag), "::")):
		m.present[wanted.String()] = true
	case !hasForm:
		const format = "%s names nothing that an attribute of this class can, so it becomes @see; " +
			"this changes only the coverage report"
		notice := refusal.Notice{Rule: refusal.Dropped, At: tag.Span, Message: fmt.Sprintf(format, m.file.Text(tag.Span))}
		m.file.Notices = append(m.file.Notices, notice)
		m.replace(decl, tag, "@see "+m.withDefault(tag))
	default:
		m.hasMoved = m.hasMoved || decl != m.class
		m.remove(decl, tag)
		if !m.present[wanted.String()] {
			m.present[wanted.String()] = true
			m.moved = append(m.moved, wanted)
		}
	}
}

func (m *mover) withDefault(tag plaintag.Tag) string {
	target := m.targetOf(tag)
	if class := m.defaults[tag.Name]; class != "" && strings.HasPrefix(target, "::") {
		return `\` + class + target
	}
	return target
}

// memberOfClass matches "Class::method", and PHPUnit 9's "Class::<public>" and "Class<extended>".
var memberOfClass = regexp.MustCompile(`^([\w\\]+)(?:::|<)`)

// lastingForm returns the tag that the class can have in its place. Where the version cannot name a method,
// that is the method's class.
func (m *mover) lastingForm(tag plaintag.Tag) (form coverage, hasForm bool) {
	form = coverage{tag.Name, m.withDefault(tag)}
	if m.class.Kind != php.Class || m.coversNothing() {
		return form, false
	}
	if m.matchOf(form).Entry != nil {
		return form, true
	}
	match := memberOfClass.FindStringSubmatch(form.target)
	if match == nil {
		return form, false
	}
	form.target = match[1]
	return form, m.matchOf(form).Entry != nil
}

func (m *mover) coversNothing() bool {
	isAttribute := func(a *php.Annotation) bool { return php.ShortName(a.Class) == "CoversNothing" }
	hasTag := strings.Contains(m.file.Text(m.class.Doc), "@coversNothing")
	return hasTag || slices.ContainsFunc(m.class.Attributes, isAttribute)
}

func (m *mover) matchOf(form coverage) plaintag.Match {
	return plaintag.MatchOn(m.table, m.profile, m.class, form.tag, form.target)
}

var nameAndTarget = regexp.MustCompile(`^\S+[ \t]*\S*`)

// headOf returns the span of the tag's name and target. Words after those are prose.
func (m *mover) headOf(tag plaintag.Tag) php.Span {
	length := len(nameAndTarget.FindString(m.file.Text(tag.Span)))
	return php.Span{Start: tag.Span.Start, End: tag.Span.Start + length}
}

func (m *mover) replace(decl *php.Decl, tag plaintag.Tag, text string) {
	m.edits[decl] = append(m.edits[decl], textedit.Edit{Span: m.headOf(tag), Text: text})
}

func (m *mover) remove(decl *php.Decl, tag plaintag.Tag) {
	m.edits[decl] = append(m.edits[decl], doctext.Cut(m.headOf(tag)))
}
