package setup

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Without a framework's settings, a call in the application's code picks the driver of the ORM or the ODM.

// DriverCall is such a call for the old spelling.
type DriverCall struct {
	// Change has only a place unless CanChange is true.
	Change
	CanChange bool
	// Dirs holds what the driver reads, or nothing if that is not known.
	Dirs []string
}

// mapper says how one library's drivers are made.
type mapper struct {
	pkg string
	// root is the namespace of all its classes, and pass the compiler pass of its bundle.
	root, pass string
	// bundle is the package of that pass, which has attributes from passSince.
	bundle    string
	passSince semver.Version
}

var mappers = map[string]mapper{
	"doctrine-orm": {
		pkg: "doctrine/orm", root: `Doctrine\ORM`,
		pass: "DoctrineOrmMappingsPass", bundle: "doctrine/doctrine-bundle", passSince: semver.Version{2, 5},
	},
	"doctrine-odm": {
		pkg: "doctrine/mongodb-odm", root: `Doctrine\ODM\MongoDB`,
		pass: "DoctrineMongoDBMappingsPass", bundle: "doctrine/mongodb-odm-bundle", passSince: semver.Version{4, 5},
	},
}

// driverEditor rewrites one library's calls.
type driverEditor struct {
	*Editor
	mapper
	profile *profiles.Profile
	// old and new are "Annotation" and "Attribute", in the order of the migration.
	old, new string
	// mentions remembers which file has which word, since a file may have many calls.
	mentions *memo.Map[mention, bool]
}

type mention struct {
	file *php.File
	word string
}

func (d driverEditor) isMentioned(file *php.File, word string) bool {
	return d.mentions.Get(mention{file, word}, func() bool { return strings.Contains(file.Source, word) })
}

// DriverCalls returns the project's calls that give a library its driver for the old spelling.
func (e *Editor) DriverCalls(profile *profiles.Profile) (found []DriverCall) {
	d := driverEditor{Editor: e, mapper: mappers[profile.Name], profile: profile, old: "Annotation", new: "Attribute"}
	if d.pkg == "" {
		return nil
	}
	d.mentions = &memo.Map[mention, bool]{}
	if e.job.To == php.Docblock {
		d.old, d.new = d.new, d.old
	}
	words := []string{d.old + "Driver", d.old + "Metadata", d.old + "MappingDriver"}
	for _, path := range e.job.Project.ProjectPaths() {
		file, err := e.job.Project.Skim(path)
		isMentioned := func(word string) bool { return strings.Contains(file.Source, word) }
		if err != nil || file.Err != nil || !slices.ContainsFunc(words, isMentioned) {
			continue
		}
		code := tokensOf(file)
		for _, c := range code.callsOf(d.old) {
			if one, isDrivers := d.judge(code, c); isDrivers {
				found = append(found, one)
			}
		}
	}
	return found
}

func (d driverEditor) driver(spelling string) string {
	return d.root + `\Mapping\Driver\` + spelling + "Driver"
}

func (d driverEditor) has(pkg string, since semver.Version) bool {
	version, _ := d.job.Symbols().Versions.Likely(d.profile, pkg)
	return !version.Before(since)
}

// pathsPlace returns which argument of a call lists the directories, or -1 if the call makes no driver of the library.
func (d driverEditor) pathsPlace(c call) int {
	isSetup := c.class == d.root+`\ORMSetup` || c.class == d.root+`\Tools\Setup`
	switch {
	case c.class == d.driver("Annotation") && c.method == "":
		return 1
	case c.class == d.driver(d.old) && (c.method == "" || c.method == "create"):
		return 0
	case isSetup && (c.method == "create"+d.old+"MetadataConfiguration" || c.method == "createDefault"+d.old+"Driver"):
		return 0
	case php.ShortName(c.class) == d.pass && c.method == "create"+d.old+"MappingDriver":
		return 1
	case c.class == "" && c.method == "newDefault"+d.old+"Driver" && d.isOnlyMapperIn(c.file):
		return 0
	}
	return -1
}

// isOnlyMapperIn tells whose Configuration a variable holds, since both libraries have that method.
func (d driverEditor) isOnlyMapperIn(file *php.File) bool {
	for _, other := range mappers {
		if other.pkg != d.pkg && (d.isMentioned(file, other.root) || d.job.Symbols().Versions.Has(other.pkg)) {
			return false
		}
	}
	return true
}

func (d driverEditor) judge(code tokens, c call) (found DriverCall, isDrivers bool) {
	place := d.pathsPlace(c)
	if place < 0 {
		return found, false
	}
	found.Path = c.file.Path
	found.Line = c.file.Line(max(c.span.Start, c.methodSpan.Start))
	found.Summary = "the " + strings.ToLower(d.old) + " driver to the " + strings.ToLower(d.new) + " driver"
	file := d.open(c.file.Path)
	if !c.isPlain || place >= len(c.args) || file == nil || file.Text() != c.file.Source {
		return found, true
	}
	dirs, isList := code.directoriesIn(c.args[place], d.job.Project.Composer.Root)
	found.Dirs = dirs
	paths := c.arg(place)
	if !isList {
		paths = "[" + paths + "]"
	}
	if strings.HasSuffix(c.method, "Configuration") || strings.HasSuffix(c.method, "MappingDriver") {
		found.CanChange = d.renameFactory(c, &found.Change)
	} else {
		found.CanChange = d.replaceDriver(c, paths, &found.Change)
	}
	return found, true
}

// renameFactory is for a method that has a twin for the other spelling.
func (d driverEditor) renameFactory(c call, change *Change) bool {
	change.edits = []settings.Edit{{Span: c.methodSpan, Text: strings.Replace(c.method, d.old, d.new, 1)}}
	const shared = 4 // paths, development mode, proxy directory and cache
	switch {
	case php.ShortName(c.class) == d.pass:
		return d.has(d.bundle, d.passSince)
	case php.ShortName(c.class) == "ORMSetup":
		return len(c.args) <= shared
	case d.job.To == php.Docblock:
		// By default, the older class makes a reader that knows no imports.
		missing := []string{", false", ", null", ", null", ", false"}[min(len(c.args), shared)-1:]
		end := c.args[len(c.args)-1].End
		atEnd := php.Span{Start: end, End: end}
		change.edits = append(change.edits, settings.Edit{Span: atEnd, Text: strings.Join(missing, "")})
		return true
	case len(c.args) > shared:
		surplus := php.Span{Start: c.args[shared-1].End, End: c.args[len(c.args)-1].End}
		change.edits = append(change.edits, settings.Edit{Span: surplus})
		return d.has(d.pkg, semver.Version{2, 11}) && !printer.HoldsComment(c.file, surplus)
	}
	return d.has(d.pkg, semver.Version{2, 11})
}

// replaceDriver writes a new driver in place of a whole call. Only the ORM's last flag means the same to both.
func (d driverEditor) replaceDriver(c call, paths string, change *Change) bool {
	var arguments []string
	if d.job.To == php.Docblock {
		arguments = append(arguments, "new "+d.name(change, `Doctrine\Common\Annotations\AnnotationReader`)+"()")
	}
	arguments = append(arguments, paths)
	if flag := c.arg(d.pathsPlace(c) + 1); c.method == "" && d.pkg == "doctrine/orm" && flag != "" {
		arguments = append(arguments, flag)
	}
	if flag := c.arg(2); c.method == "createDefaultAnnotationDriver" && flag != "" {
		arguments = append(arguments, flag)
	}
	var name string
	if c.class == d.driver(d.old) {
		name = d.nameLike(change, c.written, d.driver(d.new))
	} else {
		name = d.name(change, d.driver(d.new))
	}
	change.edits = []settings.Edit{{Span: c.span, Text: "new " + name + "(" + strings.Join(arguments, ", ") + ")"}}
	return !printer.HoldsComment(c.file, c.span) && !d.isUsedFurther(c)
}

// isUsedFurther is true where code may need the driver's class or its reader, or would not parse with "new".
func (d driverEditor) isUsedFurther(c call) bool {
	source := c.file.Source
	isChained := strings.HasPrefix(strings.TrimSpace(source[c.span.End:]), "->")
	isReturned := strings.HasSuffix(strings.TrimSpace(source[:c.span.Start]), "return") &&
		d.isMentioned(c.file, ": "+d.old+"Driver")
	return isChained || isReturned || d.isMentioned(c.file, "getReader(")
}
