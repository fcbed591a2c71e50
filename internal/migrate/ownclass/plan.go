// Package ownclass makes a project's own annotation classes usable as attributes, and the reverse.
// It decides which classes can change, and returns the changes to their source. It writes no file.
package ownclass

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Plan is the project's classes that change in one migration. It does not change once it is made.
type Plan struct {
	// After is the project with these classes as they will be.
	After *project.Project
	// Blocked holds those that stay as they are.
	Blocked Blocked

	job     *job.Job
	classes []*class
	// code searches the project's PHP, which only a class that gains a constructor needs.
	code func() *code
}

// class is one of the project's classes that becomes usable in the new spelling.
type class struct {
	decl      *php.Decl
	signature *symbols.Signature
	// uses holds every use in the project in the old spelling, nested ones too.
	uses []use
	// constructor is set when a class that is filled through its properties gains one.
	constructor *constructor
	// root is set when the class leaves Doctrine's base class. It is the class or parent that extends that directly.
	root *php.Decl
}

// use is an annotation, and the one at the top that it is or stands in.
type use struct{ annotation, top *php.Annotation }

func (u use) isNested() bool { return u.annotation != u.top }

// Make picks the classes to convert, apart from those that are known to be blocked.
func Make(j *job.Job, blocked Blocked) *Plan {
	p := &Plan{After: j.Project, Blocked: blocked, job: j}
	p.code = sync.OnceValue(func() *code { return searchCode(j, p.allClasses()) })
	// A class that stays may keep its parents too, so the choice is made again until it holds.
	for {
		p.classes = p.candidates()
		faults := p.prepare()
		if len(faults) == 0 {
			break
		}
		p.Blocked = p.Blocked.With(j.Symbols(), faults)
	}
	if len(p.classes) > 0 {
		p.After = j.Project.WithClasses(p.definitions())
	}
	return p
}

// allClasses returns the candidates and their subclasses.
func (p *Plan) allClasses() (all []*php.Decl) {
	for _, c := range p.classes {
		all = append(all, c.decl)
		all = append(all, descendants(p.job, c.decl)...)
	}
	return all
}

// find returns nil for a class that does not change.
func (p *Plan) find(decl *php.Decl) *class {
	for _, c := range p.classes {
		if c.decl == decl {
			return c
		}
	}
	return nil
}

func (p *Plan) candidates() (classes []*class) {
	unmarked := p.unmarkedClasses()
	for _, file := range p.job.Files {
		if !p.job.Covers(file) {
			continue
		}
		for _, decl := range file.Decls {
			if p.isCandidate(decl, unmarked[decl.Name]) {
				classes = append(classes, &class{decl: decl, signature: p.job.Symbols().Signature(decl.Name)})
			}
		}
	}
	return classes
}

// uses yields all metadata in the old spelling.
func (p *Plan) uses(visit func(use)) {
	for _, file := range p.job.Files {
		for _, decl := range file.Decls {
			for _, top := range decl.Annotations {
				if top.Spelling != p.job.To {
					top.Walk(func(a *php.Annotation) { visit(use{a, top}) })
				}
			}
		}
	}
}

// unmarkedClasses returns the classes that are metadata although nothing marks them:
// those that other dialects' tags stand for, and those that an attribute builds with "new".
func (p *Plan) unmarkedClasses() map[string]bool {
	classes := map[string]bool{}
	p.uses(func(u use) {
		a := u.annotation
		if a.Plain && a.Leave == "" || a.Nested && a.Spelling == php.Attribute {
			classes[a.Class] = true
		}
	})
	return classes
}

func (p *Plan) isCandidate(decl *php.Decl, isUnmarked bool) bool {
	if decl.Kind != php.Class || decl.Name == "" || !isUnmarked && !classdef.DeclaresMetadata(decl) {
		return false
	}
	table := p.job.Symbols()
	s := table.Signature(decl.Name)
	switch {
	case s == nil || s.Decl != decl || !s.IsOwn() || p.Blocked.Why(decl.Name) != nil:
		return false
	case s.Rules.Attribute != "" || s.Rules.Leave != "":
		return false // a profile or the configuration says what becomes of it
	case !p.job.Selects(classify.LibraryOf(table, s.Name)) || !p.job.OwnClasses && !libraryReads(s):
		return false
	case p.job.To == php.Docblock:
		return canBecomeAnnotation(s, isUnmarked) && p.limitingPackage(s) == ""
	}
	return (s.Annotation || isUnmarked && !s.Attribute) && p.limitingPackage(s) == ""
}

// limitingPackage returns "php" or the class's library, if the class's file
// may run on a version of it that does not read the new spelling.
func (p *Plan) limitingPackage(s *symbols.Signature) string {
	table := p.job.ViewOf(s.Decl.File).Symbols()
	toAttribute := p.job.To == php.Attribute
	if table.Versions.Fault("php") != nil || toAttribute && p.job.PHPOf(s.Decl.File)[0] < 8 {
		return "php"
	}
	if s.Profile == nil {
		return ""
	}
	release := cmp.Or(table.Signature(s.Name), s).Release
	until := s.Profile.AnnotationsUntil
	isTooOld := toAttribute && !release.Reached(s.Profile.AttributesSince)
	isTooNew := !toAttribute && until.Known() && table.Versions.MayReach(release.Package, until)
	if isTooOld || isTooNew || table.Versions.Fault(release.Package) != nil {
		return release.Package
	}
	return ""
}

// libraryReads reports whether a library reads the class in both spellings, as the validator does a constraint.
func libraryReads(s *symbols.Signature) bool { return s.Profile != nil && s.Profile.ReadsSubclasses }

func canBecomeAnnotation(s *symbols.Signature, isUnmarked bool) bool {
	if s.Annotation || s.Abstract || s.HasDroppedAnnotations() {
		return false
	}
	return (s.Attribute || isUnmarked) && s.AttributeTargets.Allows(readByDoctrine)
}

// prepare finds each class's uses and constructor, and returns the classes that cannot be converted.
func (p *Plan) prepare() (faults []Fault) {
	if len(p.classes) == 0 {
		return nil
	}
	byName := map[string]*class{}
	for _, c := range p.classes {
		byName[strings.ToLower(c.decl.Name)] = c
	}
	p.uses(func(u use) {
		if c := byName[strings.ToLower(u.annotation.Class)]; c != nil {
			c.uses = append(c.uses, u)
		}
	})
	if p.job.To == php.Attribute {
		faults = p.detach()
	}
	for _, c := range p.classes {
		var why *Obstacle
		c.constructor, why = p.constructorFor(c)
		if why != nil {
			faults = append(faults, c.fault(why))
		}
	}
	return faults
}

// fault blocks a class. One that was to leave Doctrine's base class can do without a constructor by keeping that.
func (c *class) fault(why *Obstacle) Fault {
	if c.root != nil {
		return Fault{Class: c.root, Obstacle: *why, OnlyKeepsParent: true}
	}
	return Fault{Class: c.decl, Obstacle: *why}
}

// constructorFor returns the constructor that the class needs, if any, or why the class cannot be converted.
func (p *Plan) constructorFor(c *class) (*constructor, *Obstacle) {
	s := c.signature
	toAttribute := p.job.To == php.Attribute
	isMindplays := toAttribute && s.NearestUsage() != nil
	initializer := ""
	if isMindplays {
		initializer = profiles.DialectFacts().Mindplay.Initializer
	}
	name := php.ShortName(s.Name)
	switch {
	case isMindplays && s.Constructor != nil:
		help := "move the constructor's code into " + initializer + "()"
		return nil, obstacle(help, "it has a constructor already, which would have to call %s()", initializer)
	case isMindplays:
		return &constructor{initializer: initializer}, nil
	case s.Incomplete && s.Style() == symbols.ByProperty:
		return nil, unknownBase(s)
	case !toAttribute && takesNames(p.job.Symbols(), c):
		return nil, p.whyNoNamedArguments(s)
	case !toAttribute:
		return nil, nil
	case php.IsReserved(name):
		help := "rename the class and its uses, for example to " + name + "Attribute"
		return nil, obstacle(help, "PHP 8 reserves the name %q", name)
	case needsConstructor(s), c.root != nil && !s.Abstract:
		return p.planConstructor(c)
	}
	return nil, nil
}

// definitions prints each class as it will be, and reads that back.
func (p *Plan) definitions() (definitions []*classdef.Class) {
	for _, c := range p.classes {
		file := c.decl.File
		var changes printer.Changes
		edits := p.change(c, false, &changes)
		fix := printer.NewFile(p.job.Project, file, nil).Fix(&changes)
		fix.Edits = append(fix.Edits, edits...)
		after := php.Parse(file.Path, textedit.Apply(p.job.Symbols(), file, fix))
		place := slices.Index(file.Classes, c.decl)
		if place >= len(after.Classes) {
			continue // the self-check will block it
		}
		definition := classdef.Extract(after.Classes[place])
		definition.Origin = classdef.FromProject
		definitions = append(definitions, definition)
	}
	return definitions
}

// In returns the classes of a file that change.
func (p *Plan) In(file *php.File) (decls []*php.Decl) {
	for _, c := range p.classes {
		if c.decl.File == file {
			decls = append(decls, c.decl)
		}
	}
	return decls
}

// CodeChange is what happens to the code of a file's classes.
type CodeChange struct {
	Edits []textedit.Edit
	// Constructed holds the classes whose constructors the edits add or extend.
	Constructed []*php.Decl
	// Detached holds those that lose Doctrine's Annotation as their parent.
	Detached []*php.Decl
}

// Change adds what happens to the metadata of a file's classes, and returns what happens to their code.
func (p *Plan) Change(file *php.File, retired Retired, changes *printer.Changes) (code CodeChange) {
	for _, c := range p.classes {
		if c.decl.File != file {
			continue
		}
		code.Edits = append(code.Edits, p.change(c, retired[c.decl], changes)...)
		if c.constructor != nil {
			code.Constructed = append(code.Constructed, c.decl)
		}
		if c.root == c.decl {
			code.Detached = append(code.Detached, c.decl)
		}
	}
	return code
}

func (p *Plan) change(c *class, retired bool, changes *printer.Changes) []textedit.Edit {
	if p.job.To == php.Docblock {
		changes.On(c.decl).AnnotationTexts = annotationTags(p.job.Symbols(), c)
		return nil
	}
	return makeAttribute(c, retired, changes)
}
