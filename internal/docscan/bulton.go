package docscan

import (
	"cmp"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
)

// collectImports reads each @AddNS, which imports a name for the whole class.
func (s *dialectScanner) collectImports(class *php.Decl, tags []dialect.Tag) {
	for _, tag := range tags {
		if tag.Name != "AddNS" {
			continue
		}
		tag.Class = classdef.MetaNamespace + `\AddNS`
		imported := &php.Import{Statement: tag.Span}
		for _, arg := range tag.Args {
			switch arg.Name {
			case "ns":
				imported.Name = strings.TrimPrefix(arg.Value.Text, `\`)
			case "alias":
				imported.Alias = arg.Value.Text
			}
		}
		imported.Alias = cmp.Or(imported.Alias, php.ShortName(imported.Name))
		if class.IsClassLike() && imported.Name != "" {
			s.imports[class] = append(s.imports[class], imported)
		}
	}
}

// isImported reports whether a name may be a class to bulton, whose imports need not stand above their uses.
func (s *dialectScanner) isImported(name string) bool {
	for _, imports := range s.imports {
		if importOf(imports, name) != nil {
			return true
		}
	}
	return s.dialect == dialect.Bulton && name[0] < 'a'
}

func importOf(imports []*php.Import, alias string) *php.Import {
	for _, imported := range imports {
		if imported.Alias == alias {
			return imported
		}
	}
	return nil
}

func (s *dialectScanner) resolveBulton(tag dialect.Tag) {
	if imported := importOf(s.imports[tag.Decl.Class()], tag.Name); imported != nil {
		tag.Borrowed = imported
		tag.Class = cmp.Or(tag.Class, imported.Name)
		return
	}
	if tag.Class == "" && s.table.Class(tag.Name) != nil {
		tag.Class = tag.Name
	}
}
