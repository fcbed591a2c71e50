package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/tooltags"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// reportUnimportedTag reports a tag without a class if Doctrine throws at it, or if it was meant as an annotation.
func reportUnimportedTag(pass *lint.Pass, in *schema.Instance) {
	model := analysis.ReadersOf(pass)
	top := classify.Outermost(in.Annotation)
	tool := tooltags.ReaderOf(top.Name, in.Decl.Class())
	switch {
	case tool.RunsTests && isInTests(pass, in.Decl):
	case model.Meets(in.Decl):
		if !model.IgnoresName(in.Name) {
			reportThrowingTag(pass, in, tool)
		}
	case tool.Name != "":
	case isWrittenAsAnnotation(top, in) && len(annotationsNamed(pass, in, php.ShortName(in.Name))) > 0:
		reportLostAnnotation(pass, in)
	case isWrittenAsAnnotation(top, in) && nearlyNamed(pass, in) != "":
		finding := pass.Report(in.NameSpan, "%s was never imported", in.Annotation)
		finding.Severity = lint.Warning
		finding.Help = suggest.Question("@" + strings.TrimSuffix(in.Name, php.ShortName(in.Name)) + nearlyNamed(pass, in))
	case model.MayMeet(in.Decl) && !model.IgnoresName(in.Name):
		const format = "%s was never imported, so Doctrine throws if such an object is validated or serialized"
		finding := pass.Report(in.NameSpan, format, in.Annotation)
		finding.Severity = lint.Warning
		finding.Help = helpWithoutImport(in)
	}
}

// isInTests is true for a test, a context or a benchmark, and for what only those are likely to build on.
func isInTests(pass *lint.Pass, decl *php.Decl) bool {
	class := cmp.Or(decl.Class(), decl)
	isMentioned := func(word string) bool { return strings.Contains(class.Name, word) }
	return analysis.ProjectOf(pass).IsTestFile(pass.File.Path) ||
		slices.ContainsFunc([]string{"Test", "Context", "Behat", "Bench", "Cest"}, isMentioned)
}

// isWrittenAsAnnotation is false for prose, and for a word in lower case without arguments, such as @column.
func isWrittenAsAnnotation(top *php.Annotation, in *schema.Instance) bool {
	looksLikeClass := in.Name[0] < 'a' || strings.Contains(in.Name, `\`) || classify.HasArguments(in.Annotation)
	return looksLikeClass && classify.IsMeant(top)
}

func reportThrowingTag(pass *lint.Pass, in *schema.Instance, tool tooltags.Reader) {
	finding := pass.Report(in.NameSpan, "%s was never imported", in.Annotation)
	if tool.Name != "" && !in.Nested {
		finding.Help = "it is a tag of " + tool.Name + ", but Doctrine reads this class too; " +
			`add @IgnoreAnnotation("` + in.Name + `") to the class`
		return
	}
	if in.Nested || classify.IsMetadata(analysis.SymbolsOf(pass), in.Annotation) {
		offerImport(finding, in, importsFor(pass, in))
	}
	if finding.Help == "" {
		finding.Help = helpWithoutImport(in)
	}
}

// reportLostAnnotation is for a tag with the very name of an annotation. It either throws or does nothing.
func reportLostAnnotation(pass *lint.Pass, in *schema.Instance) {
	classes := annotationsNamed(pass, in, php.ShortName(in.Name))
	isMapping := func(s *schema.Signature) bool { return s.Profile != nil && s.Profile.Both == profiles.BothBySetting }
	isBare := !strings.Contains(in.Name, `\`)
	if isBare && slices.ContainsFunc(classes, isMapping) && analysis.ReadersOf(pass).HasSimpleReader() {
		return
	}
	finding := pass.Report(in.NameSpan, "%s was never imported", in.Annotation)
	offerImport(finding, in, importsFor(pass, in))
	if finding.Help == "" {
		finding.Help = helpWithoutImport(in)
	}
	// Without a sign of its library, a bare name may belong to a tool that is not known here.
	isThere := func(s *schema.Signature) bool {
		return s.IsOwn() || analysis.SymbolsOf(pass).Versions.Has(s.Release.Package)
	}
	if isBare && !slices.ContainsFunc(classes, isThere) {
		finding.Severity = lint.Warning
	}
}

// nearlyNamed returns the short name of the annotation that the tag is a misspelling of, or "".
func nearlyNamed(pass *lint.Pass, in *schema.Instance) string {
	if !classify.HasArguments(in.Annotation) && !strings.Contains(in.Name, `\`) {
		return "" // too many words are near some name
	}
	short := php.ShortName(in.Name)
	meta := suggest.Slip(short, classdef.MetaNames)
	if class := in.Decl.Class(); meta != "" && class != nil && describesItself(class) {
		return meta
	}
	meant := suggest.Slip(short, analysis.SymbolsOf(pass).MetadataNames())
	if len(annotationsNamed(pass, in, meant)) == 0 {
		return ""
	}
	return meant
}

// describesItself is true for an annotation class, where @Target and its like need no import.
func describesItself(class *php.Decl) bool {
	return strings.Contains(class.File.Text(class.Doc), "@Annotation")
}

// annotationsNamed returns the annotation classes with a short name that the tag may stand for.
func annotationsNamed(pass *lint.Pass, in *schema.Instance, short string) (classes []*schema.Signature) {
	table := analysis.SymbolsOf(pass)
	for _, name := range table.MetadataNamed(short) {
		s := table.Signature(name)
		if s == nil || !s.Annotation {
			continue
		}
		// An alias, as in Assert\NotBlank, is sign enough. A bare name needs some sign of the library.
		if s.Origin != classdef.FromCatalogue || strings.Contains(in.Name, `\`) || mayUse(pass, s.Release.Package) {
			classes = append(classes, s)
		}
	}
	return classes
}

// mayUse reports whether the project has a package, or may have it through another of the same vendor.
func mayUse(pass *lint.Pass, pkg string) bool {
	manifest := pass.Index.Composer.Manifest()
	vendor, _, _ := strings.Cut(pkg, "/")
	return analysis.SymbolsOf(pass).Versions.Has(pkg) || !manifest.NamesPackages() || manifest.RequiresFrom(vendor)
}

// helpWithoutImport looks for a misspelt tag or alias, as in "@retrun".
func helpWithoutImport(in *schema.Instance) string {
	alias, _ := php.SplitAlias(in.Name)
	known := docblock.IgnoredNames()
	for _, imported := range in.Decl.Scope.Imports {
		known = append(known, imported.Alias)
	}
	nearest := suggest.Similar(alias, known)
	// A name of one or two letters is similar to too many others.
	if nearest != "" && len(alias) > 2 {
		return suggest.Question("@" + nearest + in.Name[len(alias):])
	}
	return "add its use statement, or list it under ignored-names in annolint.toml"
}
