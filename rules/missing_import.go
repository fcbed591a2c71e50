package rules

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

var missingImport = &lint.Rule{
	ID:       "missing-import",
	Summary:  "a name that is not imported, not in the namespace and not ignored",
	Severity: lint.Error,
	Doc: `Doctrine throws at any tag that it can neither resolve nor find on its list of ignored names. An attribute without its import names a class that does not exist, and is silently passed over.

    /** @Assert\NotBlank */

A bare tag such as "@reviewed" throws only if a reader meets it. It is an error in a class that has annotations, and a warning elsewhere. To allow one, add @IgnoreAnnotation("reviewed") to the class. If the application tells the reader to ignore it, list it under "ignored-names" or "ignored-namespaces".

A trait's annotation that works only through the imports of a class that uses the trait is a warning.

The fix adds the import, if only one is possible.`,
	Run: func(pass *lint.Pass) {
		var readClasses memo.Map[*php.Decl, bool]
		for _, in := range pass.Instances() {
			switch {
			case in.Plain:
				if in.Class == "" && in.Leave == "" {
					pass.Report(in.NameSpan, "%s names no known class", in.Annotation).Help = `import it as its library does, or map it under "tags" in annolint.toml`
				}
			case in.Borrowed != nil:
				finding := pass.Report(in.NameSpan, "%s relies on an import of a class that uses this trait", in.Annotation)
				finding.Severity = lint.Warning
				offerImport(finding, in, []lint.Import{{Scope: in.Decl.Scope, Name: in.Borrowed.Name, Alias: in.Borrowed.Alias}})
			case in.Class == "" && in.Name != "":
				class := in.Decl.Class()
				reportUnimportedTag(pass, in, class != nil && readClasses.Get(class, func() bool { return rewrite.HasLiveAnnotations(class) }))
			case lacksImport(pass, in):
				offerImport(pass.Report(in.NameSpan, "%s is not imported, and there is no class %s", in.Annotation, in.Class), in, importsFor(pass, in))
			}
		}
	},
}

func reportUnimportedTag(pass *lint.Pass, in *schema.Instance, classIsRead bool) {
	finding := pass.Report(in.NameSpan, "%s was never imported", in.Annotation)
	isBare := !in.Nested && !rewrite.IsMetadata(pass.Index, in.Annotation)
	if !isBare {
		offerImport(finding, in, importsFor(pass, in))
	}
	if isBare && !classIsRead {
		finding.Severity = lint.Warning
	}
	if finding.Help != "" {
		return
	}
	alias, _ := php.SplitAlias(in.Name)
	known := schema.DoctrineIgnoredNames()
	for _, imported := range in.Decl.Scope.Imports {
		known = append(known, imported.Alias)
	}
	if nearest := suggest.Similar(alias, known); nearest != "" && len(alias) > 2 {
		finding.Help = suggest.Question("@" + nearest + in.Name[len(alias):])
	} else {
		finding.Help = "add its use statement, or list it under ignored-names in annolint.toml"
	}
}

// lacksImport tells an attribute whose import is missing from one whose name is wrong.
func lacksImport(pass *lint.Pass, in *schema.Instance) bool {
	alias, rest := php.SplitAlias(in.Name)
	if in.Spelling != php.Attribute || in.Signature != nil || alias == "" || strings.EqualFold(alias, "namespace") || php.IsRelativeClass(alias) ||
		in.Decl.Scope.Import(php.ImportClass, alias, in.Span.Start) != nil {
		return false
	}
	missing := slices.IndexFunc(in.Problems, func(p schema.Problem) bool { return p.Rule == "unknown-class" })
	if len(importsFor(pass, in)) > 0 {
		return true
	}
	// In a namespace whose classes are all known, a name with more parts cannot be meant as it stands either.
	return missing >= 0 && in.Problems[missing].Suggestion == "" || rest != "" && in.Decl.Scope.Namespace != "" && pass.Index.Missing(in.Decl.Scope.Qualify(alias))
}

// importsFor returns the imports that would make the name one of a known metadata class.
func importsFor(pass *lint.Pass, in *schema.Instance) (imports []lint.Import) {
	alias, rest := php.SplitAlias(in.Name)
	if !php.IsIdentifier(alias) || php.IsReserved(alias) {
		return nil
	}
	classes := pass.Index.MetadataNamed(php.ShortName(in.Name))
	if schema.IsBuiltin(in.Name) {
		classes = []string{in.Name}
	}
	var conventional []lint.Import
	for _, class := range classes {
		s := pass.Index.Signature(class)
		usable := s != nil && (in.Spelling == php.Docblock && s.Annotation || in.Spelling == php.Attribute && (s.Attribute || in.Nested))
		if !usable || s.Name != class || !strings.HasSuffix(class, rest) || php.ShortName(class) != php.ShortName(in.Name) {
			continue
		}
		request := lint.Import{Scope: in.Decl.Scope, Name: strings.TrimSuffix(class, rest), Alias: alias}
		imports = append(imports, request)
		if pass.Config.Lint.RequiredImports[request.Name] == alias || s.Profile != nil && slices.Contains(s.Profile.ImportedAs, alias) ||
			slices.Contains(strings.Split(request.Name, `\`), alias) {
			conventional = append(conventional, request)
		}
	}
	if rest != "" && (len(conventional) > 0 || in.Spelling == php.Attribute && in.Decl.Scope.Namespace == "") {
		return conventional
	}
	return imports
}

func offerImport(finding *lint.Diagnostic, in *schema.Instance, candidates []lint.Import) {
	var statements []string
	for _, candidate := range candidates {
		statements = append(statements, `"`+candidate.Statement()+`"`)
	}
	if len(candidates) > 0 {
		finding.Help = "add " + strings.Join(statements, " or ")
	}
	// An import below the class, which Doctrine does not see, must not be replaced.
	if len(candidates) == 1 && in.Decl.Scope.Import(php.ImportClass, candidates[0].Alias, in.Decl.Scope.Span.End) == nil {
		finding.Fix = &lint.Fix{Imports: candidates}
	}
}
