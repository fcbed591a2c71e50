package docscan

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
)

// hasMindplayClass finds a tag that is documentation to Doctrine and not to mindplay, such as @group.
func (s *dialectScanner) hasMindplayClass(name string) bool {
	mindplay := s.facts.Mindplay
	if s.dialect != dialect.Mindplay || slices.Contains(mindplay.Documentation, name) {
		return false
	}
	return len(s.table.MetadataNamed(name+mindplay.ClassSuffix)) > 0
}

func (s *dialectScanner) resolveMindplay(tag dialect.Tag, scope *php.Scope) {
	mindplay := s.facts.Mindplay
	if slices.Contains(mindplay.OwnTags, tag.Name) {
		tag.Class = classdef.MetaNamespace + `\` + tag.Name
		return
	}
	name := strings.TrimPrefix(tag.Name, `\`) + mindplay.ClassSuffix
	if strings.Contains(tag.Name, `\`) {
		tag.Class = name
		return
	}
	short := strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "-", "_")
	tag.Class = s.mindplayClass(short, scope.Resolve(short, tag.Span.Start))
	if tag.FreeText && tag.Class != "" {
		tag.Leave = `its class parses this text itself; write the values in parentheses, or map it under "tags"`
	}
}

// mindplayClass stands in for the manager's namespace and registry, which only running code knows.
func (s *dialectScanner) mindplayClass(short, inScope string) string {
	var candidates []string
	for _, namespace := range s.table.Files.Config.Annotations.DefaultNamespaces {
		candidates = append(candidates, strings.Trim(namespace, `\`)+`\`+short)
	}
	for _, class := range append(candidates, short, inScope) {
		if s.table.Class(class) != nil {
			return class
		}
	}
	if named := s.table.MetadataNamed(short); len(named) == 1 {
		return named[0]
	}
	return ""
}
