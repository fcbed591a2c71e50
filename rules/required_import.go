package rules

import (
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var requiredImport = &lint.Rule{
	ID:      "required-import",
	Summary: "a namespace is not used through the alias that the configuration requires",
	Doc: `With one alias for each library, a search for "ORM\Column" finds them all. The rule checks only what is configured:

    [lint]
    required-imports = { 'Doctrine\ORM\Mapping' = "ORM" }

The fix adds the import, rewrites the name, and removes an import that is then unused.`,
	Run: func(pass *lint.Pass) {
		uses := sync.OnceValue(func() textedit.AliasUses { return textedit.FindAliasUses(pass.File) })
		for _, in := range pass.Instances() {
			namespace, alias := requiredAlias(pass.Config, in.Class)
			if namespace == "" || in.Plain {
				continue
			}
			scope := in.Decl.Scope
			existing := scope.Import(php.ImportClass, alias, scope.Span.End)
			isImported := existing != nil && strings.EqualFold(existing.Name, namespace)
			written, _ := php.SplitAlias(in.Name)
			if written == alias && (isImported || in.Borrowed != nil) {
				continue
			}
			wanted := alias + in.Class[len(namespace):]
			request := lint.Import{Scope: scope, Name: namespace, Alias: alias}
			finding := pass.Report(in.NameSpan, "%s must be written as %s", in.Annotation, wanted)
			finding.Help = `import it with "` + request.Statement() + `"`
			// A new import must not change what the alias means elsewhere in the file.
			isFree := existing == nil && !uses().Outside(alias, scope, []php.Span{in.NameSpan})
			if isImported || isFree {
				finding.Fix = lint.Replace(in.NameSpan, wanted)
				finding.Fix.Imports = []lint.Import{request}
			}
		}
	},
}

// requiredAlias returns the longest configured namespace that holds the class, or "", and its alias.
func requiredAlias(settings *config.Config, class string) (namespace, alias string) {
	for candidate, itsAlias := range settings.Lint.RequiredImports {
		candidate = strings.Trim(candidate, `\`)
		if php.InNamespace(class, candidate) && len(candidate) > len(namespace) {
			namespace, alias = candidate, itsAlias
		}
	}
	return namespace, alias
}
