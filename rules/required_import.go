package rules

import (
	"strings"
	"sync"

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
		uses := sync.OnceValue(func() lint.AliasUses { return lint.FindAliasUses(pass.File) })
		for _, in := range pass.Instances() {
			namespace, alias := "", ""
			for candidate, itsAlias := range pass.Config.Lint.RequiredImports {
				if candidate = strings.Trim(candidate, `\`); php.InNamespace(in.Class, candidate) && len(candidate) > len(namespace) {
					namespace, alias = candidate, itsAlias
				}
			}
			if namespace == "" || in.Plain {
				continue
			}
			wanted, scope := alias+in.Class[len(namespace):], in.Decl.Scope
			existing := scope.Import(php.ImportClass, alias, scope.Span.End)
			if written, _ := php.SplitAlias(in.Name); written == alias && existing != nil && strings.EqualFold(existing.Name, namespace) || in.Borrowed != nil && written == alias {
				continue
			}
			request := lint.Import{Scope: scope, Name: namespace, Alias: alias}
			finding := pass.Report(in.NameSpan, "%s must be written as %s", in.Annotation, wanted)
			finding.Help = `import it with "` + request.Statement() + `"`
			if existing != nil && strings.EqualFold(existing.Name, namespace) || existing == nil && !uses().Outside(alias, scope, []php.Span{in.NameSpan}) {
				finding.Fix = lint.Replace(in.NameSpan, wanted)
				finding.Fix.Imports = []lint.Import{request}
			}
		}
	},
}
