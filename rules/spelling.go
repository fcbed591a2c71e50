package rules

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/lint"
)

var spelling = &lint.Rule{
	ID:      "spelling",
	Summary: "metadata is not in the spelling that the configuration requires",
	Doc: `After a migration, this keeps the old spelling from coming back. The rule checks only what is configured, in [lint] or in an [[override]]:

    [lint]
    spelling = "attributes"

PHPUnit's tags and Symfony's "@required" count where the installed version reads attributes. PHP's own attributes, and tags such as "@param" and "@Target", are not reported. There is no fix, because a unit converts whole or not at all: run "annolint migrate".`,
	Run: func(pass *lint.Pass) {
		wanted := requiredSpelling(pass)
		if wanted == "" {
			return
		}
		for _, instances := range pass.Declarations() {
			for _, in := range instances {
				if in.Class == "" && !in.Plain {
					continue // "missing-import" reports it
				}
				if in.Spelling.String()+"s" == wanted || !classify.IsMetadata(analysis.SymbolsOf(pass), in.Annotation) {
					continue
				}
				finding := pass.Report(in.NameSpan, "%s is an %s, and this project uses %s",
					in.Annotation, in.Spelling, wanted)
				finding.Help = "run annolint migrate --to " + wanted
			}
		}
		if wanted == "attributes" {
			reportPlainTags(pass)
		}
	},
}

// reportPlainTags passes over the tags that must stay because they have no attribute, or another reader.
func reportPlainTags(pass *lint.Pass) {
	for _, profile := range analysis.TagProfilesOf(pass) {
		for _, decl := range pass.File.Decls {
			for _, tag := range tagsOn(pass, profile, decl) {
				a := tag.Annotations[0]
				if a.Leave != "" || isAnothersMark(tag, decl) || analysis.ReadersOf(pass).IsReadByAnother(a) {
					continue
				}
				finding := pass.Report(a.NameSpan, "@%s is an annotation, and this project uses attributes", tag.Name)
				finding.Help = "run annolint migrate --to attributes"
			}
		}
	}
}

// requiredSpelling returns "annotations", "attributes" or "" for the file. The last override wins.
func requiredSpelling(pass *lint.Pass) string {
	wanted := pass.Config.Lint.Spelling
	for _, override := range pass.Config.OverridesFor(pass.File.Path) {
		if override.Spelling != "" {
			wanted = override.Spelling
		}
	}
	return wanted
}
