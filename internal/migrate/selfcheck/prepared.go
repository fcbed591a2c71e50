package selfcheck

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// Preparation is a file's text after edits of its old spelling, and the findings that go with those.
type Preparation struct {
	Before  *php.File
	Text    string
	Notices []refusal.Notice
}

// WhyPreparedLoses accounts for the statements of files that are edited together before they convert. Each must stay
// where it is, or be named by a finding, or be a tag whose target one of their classes now names.
// It returns the first that does not, with its file.
func WhyPreparedLoses(j *job.Job, files []Preparation) (*php.File, *refusal.Reason) {
	m := moves{job: j, named: map[string]bool{}}
	counterparts := make([]map[*php.Decl]*php.Decl, len(files))
	for i, file := range files {
		after := php.Parse(file.Before.Path, file.Text)
		j.Project.Docblocks().ScanCopy(after)
		counterparts[i] = matchDecls(file.Before, after)
		m.noteClasses(file.Before, after)
	}
	for i, file := range files {
		for _, decl := range file.Before.Decls {
			if why := m.whyLost(decl, counterparts[i][decl], file.Notices); why != nil {
				return file.Before, why.Advise(refusal.ReportFault)
			}
		}
	}
	return nil, nil
}

// moves knows where tags may have gone.
type moves struct {
	job *job.Job
	// named holds, in lower case, the words in the tags and attributes that the classes have afterwards.
	named map[string]bool
	// defaults holds the classes that a target such as "::method" may belong to.
	defaults []string
}

const word = `[\pL\d_]+`

// defaultSuffix ends the names of the tags that are only a part of other tags' targets.
const defaultSuffix = "DefaultClass"

func (m *moves) noteClasses(before, after *php.File) {
	for _, class := range before.Classes {
		for _, tag := range m.tagsOn(class) {
			if strings.HasSuffix(tag.name, defaultSuffix) {
				m.defaults = append(m.defaults, tag.target)
			}
		}
	}
	for _, class := range after.Classes {
		var texts []string
		for _, tag := range m.tagsOn(class) {
			if !strings.HasSuffix(tag.name, defaultSuffix) {
				texts = append(texts, tag.target)
			}
		}
		for _, a := range class.Attributes {
			texts = append(texts, resolvedText(a))
		}
		for _, found := range profiles.Pattern(word).FindAllString(strings.ToLower(strings.Join(texts, " ")), -1) {
			m.named[found] = true
		}
	}
}

// writtenTag is a tag's name and the first word of its value.
type writtenTag struct {
	name, target string
	span         php.Span
}

func (m *moves) tagsOn(decl *php.Decl) (tags []writtenTag) {
	for _, profile := range m.job.TagProfiles {
		for _, tag := range plaintag.Read(m.job.ViewOf(decl.File).Symbols(), profile, decl) {
			written := writtenTag{name: tag.Name, span: tag.Span}
			if fields := strings.Fields(decl.File.Text(tag.Span)); len(fields) > 1 {
				written.target = fields[1]
			}
			tags = append(tags, written)
		}
	}
	return tags
}

func (m *moves) whyLost(before, after *php.Decl, notices []refusal.Notice) *refusal.Reason {
	if after == nil {
		return refusal.At(before.NameSpan, "the converted file would not parse")
	}
	isNamed := func(span php.Span) bool {
		return slices.ContainsFunc(notices, func(n refusal.Notice) bool { return span.Contains(n.At.Start) })
	}
	gone, _ := partedBy(after.Annotations, before.Annotations)
	for _, a := range gone {
		// One without a class is a tag, or prose.
		if a.Class != "" && !isNamed(a.Span) {
			return refusal.At(a.NameSpan, "converting this would lose %s", a)
		}
	}
	kept := m.tagsOn(after)
	for _, tag := range m.tagsOn(before) {
		isSame := func(other writtenTag) bool { return other.name == tag.name && other.target == tag.target }
		if !slices.ContainsFunc(kept, isSame) && !isNamed(tag.span) && !m.hasSuccessor(tag) {
			return refusal.At(tag.span, "converting this would lose @%s", strings.TrimSpace(tag.name+" "+tag.target))
		}
	}
	return nil
}

// hasSuccessor reports whether a class names the tag's target. For a method, its class or a parent of that will do.
func (m *moves) hasSuccessor(tag writtenTag) bool {
	if strings.HasSuffix(tag.name, defaultSuffix) {
		return true
	}
	class, member, _ := strings.Cut(strings.TrimRight(tag.target, "()"), "::")
	class, _, _ = strings.Cut(class, "<")
	names := []string{class}
	if class == "" {
		names = append([]string{member}, m.defaults...)
	}
	table := m.job.Symbols()
	for _, name := range slices.Clone(names) {
		if decl := table.Decl(strings.TrimPrefix(name, `\`)); decl != nil {
			for _, base := range table.Lineage(decl) {
				names = append(names, base.Name)
			}
		}
	}
	return slices.ContainsFunc(names, func(name string) bool { return m.named[strings.ToLower(php.ShortName(name))] })
}
