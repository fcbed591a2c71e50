package ownclasses

import (
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

var (
	seed         = flag.Uint64("seed", 1, "the seed of the generated classes")
	showsReasons = flag.Bool("reasons", false, "log why each use is left")
	count        = flag.Int("classes", 400, "how many classes each test generates")
)

// seen is what one property gives in each spelling: its objects, "throws ...", or "" if it has none.
type seen struct{ Annotations, Attributes string }

func (s seen) throws() bool { return strings.HasPrefix(s.Annotations+s.Attributes, "throws") }

// bench is a PHP with libraries, and the versions that annolint is told of.
type bench struct {
	runtime  phptest.Runtime
	versions map[string]config.Version
	// classPaths holds sources for the parents of which the catalogue may have only the name.
	classPaths []string
}

func installed(t *testing.T) bench {
	phptest.Need(t, "php", "Doctrine/Common/Annotations", "Symfony/Component/Validator")
	return bench{runtime: phptest.Runtime{PHP: phptest.PHP(t, ">=8.2")}, versions: phptest.Installed}
}

func (b bench) with(release phptest.Release) bench {
	b.runtime.Releases = append(slices.Clip(b.runtime.Releases), release)
	b.versions = maps.Clone(b.versions)
	b.versions[release.Package] = release.Version
	return b
}

// tree is some samples as files. The last use of each sample is in a file of its own, which a run can leave out.
type tree struct {
	Files map[string]string `json:"files"`
	Made  []string          `json:"made"`
}

const apart = "UsesApart"

func treeOf(samples []sample, keep func(property string) bool) tree {
	made := tree{Files: map[string]string{"0.php": shared}}
	for _, s := range samples {
		bodies := map[string]string{}
		for i, use := range s.uses {
			class := "Uses"
			if i == len(s.uses)-1 {
				class = apart
			}
			if keep(fmt.Sprintf(`%s\%s::p%d`, s.namespace, class, i)) {
				bodies[class] += fmt.Sprintf("    %s\n    public $p%d;\n", use, i)
			}
		}
		made.Files[s.namespace+".php"] = s.classes
		for class, body := range bodies {
			made.Files[s.namespace+"_"+class+".php"] = s.header(s.strictUses) + "class " + class + "\n{\n" + body + "}\n"
		}
		if s.isMade {
			made.Made = append(made.Made, s.namespace+`\Tag`)
		}
	}
	return made
}

func (b bench) read(t *testing.T, files tree) map[string]seen {
	t.Helper()
	return phptest.RunOn[map[string]seen](t, b.runtime, "testdata/objects.php", files)
}

// working returns the samples without the uses that throw.
func (b bench) working(t *testing.T, samples []sample) tree {
	before := b.read(t, treeOf(samples, func(string) bool { return true }))
	return treeOf(samples, func(property string) bool { return !before[property].throws() })
}

// run is one migration, and the least share of the working uses that it must convert.
type run struct {
	job.Options
	leavesApart bool
	percent     int
}

// check migrates, and compares what the real reader and PHP give for each use before and after.
func (b bench) check(t *testing.T, before tree, r run) (after tree) {
	t.Helper()
	settings := config.Config{PHP: config.Version{8, 2}, Versions: b.versions, ClassPaths: b.classPaths}
	scope := phptest.ProjectWith(before.Files, settings)
	if r.leavesApart {
		isApart := func(path string) bool { return strings.Contains(path, apart) }
		scope.Paths = slices.DeleteFunc(slices.Clone(scope.Paths), isApart)
	}
	r.OwnClasses = true
	result := migrate.Run(scope, r.Options)
	after = tree{phptest.Changed(before.Files, result.Changes), before.Made}
	checkReasons(t, result)

	old := b.read(t, before)
	current := b.read(t, after)
	working, converted, failures := 0, 0, 0
	for _, property := range slices.Sorted(maps.Keys(old)) {
		was, is := old[property], current[property]
		if !isAlike(was, is) && failures < 3 {
			failures++
			t.Errorf("%s\nwas %+v\nis  %+v\n%s\n%s", property, was, is, before.of(property), after.of(property))
		}
		isAsked := was.in(r.To) == "" && !(r.leavesApart && strings.Contains(property, apart))
		if isAsked && !was.throws() && !strings.HasPrefix(property, "new ") {
			working++
			if is.in(r.To) != "" {
				converted++
			}
		}
	}
	t.Logf("to %ss: %d of %d working uses convert", r.To, converted, working)
	if working == 0 || converted*100 < working*r.percent {
		t.Errorf("only %d of %d working uses convert, and %d%% should", converted, working, r.percent)
	}
	return after
}

func (s seen) in(spelling php.Spelling) string {
	if spelling == php.Attribute {
		return s.Attributes
	}
	return s.Annotations
}

// isAlike wants each spelling that is there to give the old objects. What threw must not change its spelling.
func isAlike(was, is seen) bool {
	if was.throws() {
		return (was.Attributes == "") == (is.Attributes == "") || is.throws()
	}
	want := was.Annotations + was.Attributes
	return is == seen{Annotations: want} || is == seen{Attributes: want} || is == seen{want, want}
}

// of returns the classes of a property's sample, and what stands on the property.
func (f tree) of(property string) string {
	namespace, _, _ := strings.Cut(strings.TrimPrefix(property, "new "), `\`)
	_, name, _ := strings.Cut(property, "::")
	uses := f.Files[namespace+"_Uses.php"] + f.Files[namespace+"_"+apart+".php"]
	above, _, _ := strings.Cut(uses, "public $"+name+";")
	return f.Files[namespace+".php"] + above[strings.LastIndex(above, ";")+1:]
}

func checkReasons(t *testing.T, result migrate.Result) {
	t.Helper()
	for _, d := range result.Diagnostics {
		if *showsReasons && d.Rule != refusal.Dropped && d.Rule != refusal.Coerced {
			t.Logf("%s: %s: %s = %s", d.File.Path, d.Rule, d.Message, d.Help)
		}
		if d.Severity == analysis.Error && (d.Help == "" || d.Help == refusal.ReportFault) {
			t.Errorf("%s: the reason %q has the help %q\n%s", d.File.Path, d.Message, d.Help, d.File.Source)
			return
		}
	}
}

func (b bench) checkAnnotationClasses(t *testing.T) {
	samples := generate(*seed, *count, generator.annotationSample)
	working := b.working(t, samples)
	forth := job.Options{To: php.Attribute}
	t.Run("there and back", func(t *testing.T) {
		there := b.check(t, working, run{Options: forth, percent: 90})
		b.check(t, there, run{Options: job.Options{To: php.Docblock}, percent: 95})
	})
	t.Run("beside uses that throw", func(t *testing.T) {
		b.check(t, treeOf(samples, func(string) bool { return true }), run{Options: forth, percent: 90})
	})
	t.Run("in two runs", func(t *testing.T) {
		half := b.check(t, working, run{Options: forth, leavesApart: true, percent: 85})
		b.check(t, half, run{Options: forth, percent: 60})
	})
	t.Run("keeping the annotations", func(t *testing.T) {
		b.check(t, working, run{Options: job.Options{To: php.Attribute, Keep: true}, percent: 75})
	})
}

func (b bench) checkAttributeClasses(t *testing.T) {
	working := b.working(t, generate(*seed, *count, generator.attributeSample))
	back := b.check(t, working, run{Options: job.Options{To: php.Docblock}, percent: 75})
	b.check(t, back, run{Options: job.Options{To: php.Attribute}, percent: 95})
}

func (b bench) checkConstraints(t *testing.T) (there tree) {
	working := b.working(t, generate(*seed, *count, generator.constraintSample))
	return b.check(t, working, run{Options: job.Options{To: php.Attribute}, percent: 80})
}

func TestAnnotationClasses(t *testing.T) { installed(t).checkAnnotationClasses(t) }

func TestAttributeClasses(t *testing.T) { installed(t).checkAttributeClasses(t) }

func TestConstraints(t *testing.T) {
	b := installed(t)
	b.check(t, b.checkConstraints(t), run{Options: job.Options{To: php.Docblock}, percent: 80})
}

func TestEachDoctrine(t *testing.T) {
	for _, release := range phptest.Releases(t, "doctrine/annotations", ">=1.13") {
		t.Run(release.String(), func(t *testing.T) {
			b := installed(t).with(release)

			b.checkAnnotationClasses(t)
			b.checkAttributeClasses(t)
		})
	}
}

// PHP 8.3 changed the order in which reflection lists the properties of traits and parents.
func TestNewerPHP(t *testing.T) {
	b := installed(t)
	b.runtime.PHP = phptest.PHP(t, ">=8.3")
	b.checkAnnotationClasses(t)
	b.checkAttributeClasses(t)
}

func TestConstraintsOnEachSymfony(t *testing.T) {
	for _, release := range phptest.Releases(t, "symfony/symfony", ">=5.2 <7") {
		t.Run(release.String(), func(t *testing.T) {
			b := installed(t).with(release)
			b.classPaths = []string{filepath.Join(release.Dir, "src/Symfony/Component/Validator/Constraints")}
			there := b.checkConstraints(t)
			if release.Version[0] < 7 {
				b.check(t, there, run{Options: job.Options{To: php.Docblock}, percent: 80})
			}
		})
	}
}
