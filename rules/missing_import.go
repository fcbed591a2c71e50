package rules

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var missingImport = &lint.Rule{
	ID:       "missing-import",
	Summary:  "a name that is not imported, not in the namespace and not ignored",
	Severity: lint.Error,
	Doc: `Doctrine throws at any tag that it can neither resolve nor find on its list of ignored names. An attribute without its import names a class that does not exist, and is silently passed over.

    /** @Assert\NotBlank */

A tag such as "@reviewed" is an error only where Doctrine's reader meets it: in a class that has annotations, in its traits and parents, in a directory that an annotation driver scans, or beside Symfony's attributes while doctrine/annotations is installed. To allow one, add @IgnoreAnnotation("reviewed") to the class. A call of addGlobalIgnoredName() in your code or services counts. If a dependency makes that call, list the tag under "ignored-names" or "ignored-namespaces".

Elsewhere a tag is reported only if it has the name of a known annotation, or as a warning if it nearly has, or stands on a public property that the validator or a serializer may read. The tags of Behat, PHPUnit, Codeception, PHPBench, Nextcloud, Phalcon, the static analysers and phpDocumentor never are.

A trait's annotation that works only through the imports of a class that uses the trait is a warning.

The fix adds the import, if only one is possible.`,
	Run: func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			switch {
			case in.Plain:
				reportUnmappedTag(pass, in)
			case in.Borrowed != nil:
				reportBorrowedImport(pass, in)
			case in.Class == "" && in.Name != "":
				reportUnimportedTag(pass, in)
			case lacksImport(pass, in):
				reportUnimportedAttribute(pass, in)
			}
		}
	},
}

// reportUnmappedTag reports a tag of another dialect than Doctrine's, if it has no class.
func reportUnmappedTag(pass *lint.Pass, in *schema.Instance) {
	if in.Class != "" || in.Leave != "" {
		return
	}
	finding := pass.Report(in.NameSpan, "%s names no known class", in.Annotation)
	finding.Help = `import it as its library does, or map it under "tags" in annolint.toml`
}

func reportBorrowedImport(pass *lint.Pass, in *schema.Instance) {
	finding := pass.Report(in.NameSpan, "%s relies on an import of a class that uses this trait", in.Annotation)
	finding.Severity = lint.Warning
	request := lint.Import{Scope: in.Decl.Scope, Name: in.Borrowed.Name, Alias: in.Borrowed.Alias}
	offerImport(finding, in, []lint.Import{request})
}

func reportUnimportedAttribute(pass *lint.Pass, in *schema.Instance) {
	finding := pass.Report(in.NameSpan, "%s is not imported, and there is no class %s", in.Annotation, in.Class)
	if slices.Contains(editorAttributes, in.Name) {
		finding.Severity = lint.Warning
		offerImport(finding, in, []lint.Import{{Scope: in.Decl.Scope, Name: `JetBrains\PhpStorm\` + in.Name, Alias: in.Name}})
		return
	}
	offerImport(finding, in, importsFor(pass, in))
}

// editorAttributes are PhpStorm's. No program reads them, so nothing is lost without their import.
var editorAttributes = []string{"ArrayShape", "ExpectedValues", "FileReference", "NoReturn", "ObjectShape", "Pure"}

// lacksImport tells an attribute whose import is missing from one whose name is wrong.
func lacksImport(pass *lint.Pass, in *schema.Instance) bool {
	if in.Spelling != php.Attribute || in.Signature != nil {
		return false
	}
	scope := in.Decl.Scope
	alias, rest := php.SplitAlias(in.Name)
	switch {
	case alias == "", strings.EqualFold(alias, "namespace"), php.IsRelativeClass(alias):
		return false // no import applies to \Route, namespace\Route or self
	case scope.Import(php.ImportClass, alias, in.Span.Start) != nil:
		return false // it has one
	case len(importsFor(pass, in)) > 0:
		return true // an import would make it a known class
	case isUnlikeAnyClass(in):
		return true // it is not a typing mistake
	}
	// In a namespace whose classes are all known, a name with more parts cannot be meant as it stands either.
	return rest != "" && scope.Namespace != "" && pass.Index.Missing(scope.Qualify(alias))
}

// isUnlikeAnyClass reports whether the class does not exist, and no class beside it has a similar name.
func isUnlikeAnyClass(in *schema.Instance) bool {
	for _, problem := range in.Problems {
		if problem.Kind == bind.UnknownClass {
			return problem.Suggestion == ""
		}
	}
	return false
}

// importsFor returns the imports that would make the name one of a known metadata class.
func importsFor(pass *lint.Pass, in *schema.Instance) (imports []lint.Import) {
	alias, rest := php.SplitAlias(in.Name)
	if !php.IsIdentifier(alias) || php.IsReserved(alias) {
		return nil
	}
	classes := analysis.SymbolsOf(pass).MetadataNamed(php.ShortName(in.Name))
	if classdef.IsBuiltin(in.Name) {
		classes = []string{in.Name}
	}
	var conventional []lint.Import
	for _, class := range classes {
		s := pass.Index.Signature(class)
		if s == nil || !fitsSpelling(s, in) {
			continue
		}
		endsAsWritten := strings.HasSuffix(class, rest) && php.ShortName(class) == php.ShortName(in.Name)
		if s.Name != class || !endsAsWritten {
			continue
		}
		request := lint.Import{Scope: in.Decl.Scope, Name: strings.TrimSuffix(class, rest), Alias: alias}
		imports = append(imports, request)
		if isConventional(pass, request, s) {
			conventional = append(conventional, request)
		}
	}
	switch {
	case rest == "":
		return imports // the name is the class's own, so no convention applies
	case len(conventional) > 0:
		return conventional
	case in.Spelling == php.Attribute && in.Decl.Scope.Namespace == "":
		return nil // outside a namespace, #[Acme\Column] may be the full name
	}
	return imports
}

// fitsSpelling reports whether the class could stand where the instance does. "new" takes any class.
func fitsSpelling(s *schema.Signature, in *schema.Instance) bool {
	if in.Spelling == php.Docblock {
		return s.Annotation
	}
	return s.Attribute || in.Nested
}

// isConventional reports whether the alias is a usual one for the namespace.
func isConventional(pass *lint.Pass, request lint.Import, s *schema.Signature) bool {
	switch {
	case pass.Config.Lint.RequiredImports[request.Name] == request.Alias:
		return true // the project asks for it
	case s.Profile != nil && slices.Contains(s.Profile.ImportedAs, request.Alias):
		return true // the library's manual uses it, as with Assert
	}
	// It is a part of the namespace, as ORM is of Doctrine\ORM\Mapping.
	return slices.Contains(strings.Split(request.Name, `\`), request.Alias)
}

// offerImport names the candidates in the help, and makes a fix of a single one.
func offerImport(finding *lint.Diagnostic, in *schema.Instance, candidates []lint.Import) {
	if len(candidates) == 0 {
		return
	}
	var statements []string
	for _, candidate := range candidates {
		statements = append(statements, `"`+candidate.Statement()+`"`)
	}
	finding.Help = "add " + strings.Join(statements, " or ")
	// An import below the class, which Doctrine does not see, must not be replaced.
	scope := in.Decl.Scope
	if len(candidates) == 1 && scope.Import(php.ImportClass, candidates[0].Alias, scope.Span.End) == nil {
		finding.Fix = &lint.Fix{Imports: candidates}
	}
}
