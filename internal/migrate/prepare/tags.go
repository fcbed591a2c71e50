package prepare

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/testcase"
	"github.com/annolint/annolint/php"
)

// unsafeTags returns the changes to plain tags that --unsafe allows.
func unsafeTags(j *job.Job) []Step {
	changes := newDraft()
	for _, profile := range j.TagProfiles {
		if !j.SelectsProfile(profile) {
			continue
		}
		e := tagEditor{draft: changes, job: j, profile: profile, read: map[*php.Decl][]plaintag.Tag{}}
		classes := e.editableClasses()
		for _, class := range classes {
			e.replaceRefused(class)
		}
		if profile.Name == testcase.Profile {
			moveCoverage(e, classes)
		}
	}
	return changes.steps()
}

// tagEditor changes the tags of one library.
type tagEditor struct {
	*draft
	job     *job.Job
	profile *profiles.Profile
	// read keeps the answers of tagsOn.
	read map[*php.Decl][]plaintag.Tag
}

func (e tagEditor) editableClasses() (classes []*php.Decl) {
	for _, file := range e.job.Files {
		for _, class := range file.Classes {
			if !file.Outline && e.mayEdit(class) {
				classes = append(classes, class)
			}
		}
	}
	return classes
}

func (e tagEditor) mayEdit(class *php.Decl) bool {
	whole := class.Span
	if !class.Doc.Empty() {
		whole.Start = min(whole.Start, class.Doc.Start)
	}
	return class.Name != "" && e.job.Covers(class.File) && !strings.Contains(class.File.Text(whole), "annolint:ignore")
}

// tagsOn passes over a docblock that an attribute hides. Its tags have no effect to keep.
func (e tagEditor) tagsOn(decl *php.Decl) []plaintag.Tag {
	if decl.Doc.Empty() || e.hasAttribute(decl) {
		return nil
	}
	tags, isKnown := e.read[decl]
	if !isKnown {
		tags = plaintag.Read(e.job.ViewOf(decl.File).Symbols(), e.profile, decl)
		e.read[decl] = tags
	}
	return tags
}

func (e tagEditor) hasAttribute(decl *php.Decl) bool {
	isTheirs := func(a *php.Annotation) bool { return e.profile.PackageOf(a.Class) != "" }
	return slices.ContainsFunc(decl.Attributes, isTheirs)
}

// replaceRefused writes what the profile offers for each tag whose attribute it refuses.
func (e tagEditor) replaceRefused(class *php.Decl) {
	for _, decl := range append([]*php.Decl{class}, class.Members...) {
		for _, tag := range e.tagsOn(decl) {
			if len(tag.Refusals) == 0 || tag.Refusals[0].UnsafeNote == "" {
				continue
			}
			offer := tag.Refusals[0]
			rule := refusal.Differs
			if offer.Unsafe == "" {
				rule = refusal.Dropped
			}
			e.replace(decl, tag.Span, offer.Unsafe)
			e.say(decl, rule, tag.Span, "%s", offer.UnsafeNote)
		}
	}
}
