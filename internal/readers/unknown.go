package readers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// unknownBase returns the class, or a parent of it, whose library no profile describes, or "".
// For the project's own class with no such parent it returns "": who reads that is the project's matter.
func unknownBase(table *symbols.Table, class string) string {
	s := table.Signature(class)
	if s == nil || s.Profile != nil || isConfigured(table.Files.Config, class) {
		return ""
	}
	for _, ancestor := range s.Lineage {
		isLibrarys := ancestor.Origin != classdef.FromProject && ancestor.Name != classdef.MetaNamespace
		if isLibrarys && (ancestor == s.Class || ancestor.Annotation || ancestor.Attribute || ancestor.Abstract) {
			return ancestor.Name
		}
	}
	return ""
}

// isConfigured reports whether a [[class]] pairs the class with one of the other spelling, which says that it is read.
func isConfigured(settings *config.Config, class string) bool {
	return slices.ContainsFunc(settings.Classes, func(entry config.Class) bool {
		isEither := strings.EqualFold(entry.Name, class) || strings.EqualFold(entry.Attribute, class)
		return isEither && entry.Attribute != ""
	})
}

// whyUnknown objects where nothing shows who reads the metadata. That a class is also an attribute
// proves nothing: many libraries have one reader for each spelling, and the application picks one.
func whyUnknown(q Question) *Objection {
	table := q.View.Symbols()
	// A dialect's tags are mapped by the user, who is told to change their reader.
	if q.Plain {
		return nil
	}
	if base := unknownBase(table, q.Class); base != "" {
		library := classify.LibraryOf(table, base).Name
		return &Objection{
			Message: fmt.Sprintf("it is not known whether the code that reads %s sees %ss", library, q.To),
			Help:    "check that in the library's docs; if it does, " + howToVouch(q.Class),
		}
	}
	s := table.Signature(q.Class)
	if s == nil || !s.IsOwn() || s.Profile != nil || q.RewiresOwnCode || isConfigured(q.View.Config, q.Class) {
		return nil
	}
	const format = "%s is the project's own class, and the code that reads it may not see an %s"
	return &Objection{
		Message: fmt.Sprintf(format, s.Name, q.To),
		Help:    "pass --own-classes, and give that code the class that annolint reader prints",
	}
}

func howToVouch(class string) string {
	return "pass --only '" + cmp.Or(php.NamespaceOf(class), `\`+class) + "'"
}

// Bond is a reason for metadata to convert together. Metadata with equal bonds does.
type Bond struct {
	// Within is the declaration or class in which an attribute hides the annotations of its kind.
	Within *php.Decl
	Kind   string
}

// Bonds returns those of the metadata, by the readers for which an attribute hides other classes' annotations.
func (m *Model) Bonds(view *project.Project, a *php.Annotation) (bonds []Bond) {
	if a.Class == "" {
		return nil
	}
	for _, e := range m.entriesFor(view, a) {
		if e.Hides == "" || !e.isInstalled || !m.reaches(e, view, a.Decl) {
			continue
		}
		bond := Bond{Within: a.Decl, Kind: e.kindOf(view.Symbols().Signature(a.Class))}
		if e.Hides == profiles.UnitClass && a.Decl.Class() != nil {
			bond.Within = a.Decl.Class()
		}
		bonds = append(bonds, bond)
	}
	return bonds
}

// kindOf returns what the reader takes a class, which may be nil, for. Without kind-from, all are alike to it.
func (e entry) kindOf(s *symbols.Signature) string {
	if e.KindFrom == "" || s == nil {
		return e.Name
	}
	fact := s.Fact(e.KindFrom)
	if fact == nil || fact.Kind != php.String {
		return s.Kind()
	}
	return cmp.Or(e.Kinds[fact.Text], e.Name+" "+fact.Text)
}

// MayHideDocblock reports whether the metadata's reader may pass over a docblock once its declaration has any
// attribute. That holds for a scanner, and for a reader that knows attributes and that no profile describes.
func MayHideDocblock(table *symbols.Table, a *php.Annotation) bool {
	if scannerOf(table, a) != nil {
		return true
	}
	if a.Plain || unknownBase(table, a.Class) == "" {
		return false
	}
	s := table.Signature(a.Class)
	return s.Annotation && s.Attribute
}
