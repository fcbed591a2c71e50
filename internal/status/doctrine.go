package status

import (
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/php"
)

const (
	doctrinePackage   = "doctrine/annotations"
	doctrineNamespace = `Doctrine\Common\Annotations`
)

// Doctrine says who still needs doctrine/annotations.
type Doctrine struct {
	// IsThere is true if the project has the package, or requires it.
	IsThere bool
	// IsWholeProject is false if the run covers only some of its files, and so cannot count all annotations.
	IsWholeProject bool
	// Annotations counts those that its reader parses.
	Annotations int
	// Packages holds the locked packages that require it.
	Packages []string
	// Code holds the first place in each of the project's files that uses it, and Settings those that ask for it.
	Code, Settings []readers.Place
	// Calls holds the first call of its Reader in each dependency that does not require it.
	Calls []calls.Call
}

// CanGo reports whether nothing that was found needs the package.
func (d Doctrine) CanGo() bool {
	return d.IsWholeProject && d.Annotations+len(d.Packages)+len(d.Code)+len(d.Settings)+len(d.Calls) == 0
}

func doctrineIn(j *job.Job) Doctrine {
	p := j.Project
	d := Doctrine{IsThere: p.Symbols().Versions.Has(doctrinePackage)}
	for a := range metadataIn(j) {
		if a.Spelling == php.Docblock && !a.Plain && a.Class != "" {
			d.Annotations++
		}
	}
	d.IsWholeProject = !slices.ContainsFunc(p.ProjectPaths(), func(path string) bool { return hasUncounted(j, path) })
	for _, locked := range p.Composer.Packages {
		if locked.Requires(doctrinePackage) {
			d.Packages = append(d.Packages, locked.Name)
		}
	}
	for _, file := range j.Readers.OwnFiles() {
		if at, isUsed := firstUse(j, file); isUsed {
			d.Code = append(d.Code, readers.Place{Path: file.Path, Line: file.Line(at)})
		}
	}
	d.Settings = slices.Concat(j.Readers.AnnotationDrivers(), j.Readers.AnnotationSwitches())
	all, _ := calls.InDependencies(p, p.Profiles.Describes)
	for _, call := range all {
		isListed := func(other calls.Call) bool { return other.Package == call.Package }
		if !slices.Contains(d.Packages, call.Package) && !slices.ContainsFunc(d.Calls, isListed) {
			d.Calls = append(d.Calls, call)
		}
	}
	return d
}

// hasUncounted reports whether a file outside the run has annotations.
func hasUncounted(j *job.Job, path string) bool {
	file, err := j.Project.Skim(path)
	if err != nil {
		return true
	}
	return !j.Covers(file) && slices.ContainsFunc(j.Project.Docblocks().Scan(file).Classes, func(class *php.Decl) bool {
		return !file.Outline && classify.HasLiveAnnotations(class)
	})
}

// firstUse finds a class of the package in code, or a call that asks for a mapper's annotation driver.
// An import that only a docblock uses, as for @Target, needs no class to exist.
func firstUse(j *job.Job, file *php.File) (offset int, isUsed bool) {
	if found := j.Readers.CallsIn(file); len(found) > 0 {
		return found[0].Span.Start, true
	}
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenName && namesDoctrine(file, token) {
			return token.Start, true
		}
	}
	return 0, false
}

var driverNames = []string{
	"AnnotationDriver", "createAnnotationMetadataConfiguration", "createAnnotationMappingDriver",
	"newDefaultAnnotationDriver", "createDefaultAnnotationDriver",
}

func namesDoctrine(file *php.File, token php.Token) bool {
	name := file.Text(token.Span)
	for _, scope := range file.Scopes {
		isImport := func(imported php.Import) bool { return imported.Statement.Contains(token.Start) }
		if !scope.Span.Contains(token.Start) || slices.ContainsFunc(scope.Imports, isImport) {
			continue
		}
		// A method or a constant may have the name of an import, though hardly with its capital.
		isClass := name[0] < 'a' && php.InNamespace(scope.Resolve(name, token.Start), doctrineNamespace)
		return isClass || slices.Contains(driverNames, php.ShortName(name))
	}
	return false
}
