package matrix

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rules"
)

// cell is one library at one version, on one PHP.
type cell struct {
	t *testing.T
	library
	runtime   phptest.Runtime
	installed map[string]semver.Version
	// onlyLints is the one spelling of a release that nothing converts for, or nil.
	onlyLints []php.Spelling

	// faults holds the first example of each kind, since one cause shows in many samples.
	faults map[string]string
	counts map[string]int
}

// tree holds a class's source by its name.
type tree map[string]string

func (c *cell) check() {
	c.faults = map[string]string{}
	c.counts = map[string]int{}
	spellings := c.onlyLints
	if spellings == nil {
		spellings = []php.Spelling{php.Docblock, php.Attribute}
	}
	for _, spelling := range spellings {
		c.checkSamples(c.samples(spelling), spelling)
	}
	for _, kind := range slices.Sorted(maps.Keys(c.faults)) {
		c.t.Errorf("%s: %s", kind, c.faults[kind])
	}
	if c.counts["valid"] == 0 {
		c.t.Error("the library accepts no sample, so nothing was tested")
	}
	c.t.Logf("counts: %v", c.counts)
}

func (c *cell) fault(s sample, kind, format string, args ...any) {
	if isNonsense(c.pkg, s) {
		c.counts["nonsense that differs"]++
		return
	}
	key := fmt.Sprintf("%s of %s %s", kind, s.spelling, s.name)
	if len(s.args) > 0 {
		key += "." + s.args[len(s.args)-1].key
	}
	if c.faults[key] == "" {
		c.faults[key] = s.String() + " " + fmt.Sprintf(format, args...)
	}
}

func (c *cell) open(files tree) project.Scope {
	return phptest.ProjectLocking(files, config.Config{PHP: c.runtime.PHP.Version.Minor()}, c.installed)
}

// samples varies each class around its simplest use that the real library accepts.
func (c *cell) samples(spelling php.Spelling) (all []sample) {
	table := c.open(nil).Symbols()
	shelf := catalogue.Of(c.pkg)
	var probes []sample
	for _, name := range shelf.MetadataIn(c.namespace, shelf.Versions) {
		class := table.Signature(name)
		if class == nil || class.Outline || class.Abstract || php.NamespaceOf(name) != c.namespace {
			continue
		}
		bare := sample{class: class, name: php.ShortName(name), spelling: spelling}
		if !c.canWrite(bare) {
			continue
		}
		all = append(all, bare)
		probes = append(probes, bare.withRequired())
		probes = append(probes, bare.withRequired().variations(c.library)...)
	}
	probes = slices.DeleteFunc(probes, func(s sample) bool { return !c.canWrite(s) })
	seen := c.observe(c.treeOf(probes), spelling)
	hasBase := map[string]bool{}
	for i, s := range probes {
		if !hasBase[s.name] && seen[nameOf(i)].Throws == "" && s.isPlain() {
			hasBase[s.name] = true
			all = append(all, s.variations(c.library)...)
		}
	}
	written := map[string]bool{}
	return slices.DeleteFunc(append(all, probes...), func(s sample) bool {
		isRepeated := written[s.String()]
		written[s.String()] = true
		return isRepeated || !c.canWrite(s)
	})
}

// isPlain reports whether a sample is fit to build on: its keys are parameters, and none takes an array of options.
func (s sample) isPlain() bool {
	return !slices.ContainsFunc(s.args, func(arg argument) bool {
		return s.class.Parameter(arg.key) == nil || s.class.TakesOptions(arg.key)
	})
}

// canWrite leaves out what PHP would not compile, which ends its whole run.
func (c *cell) canWrite(s sample) bool {
	if s.spelling == php.Docblock {
		return s.class.Annotation && !slices.Contains([]string{"Bool", "Float", "Int", "String"}, s.name)
	}
	isNested := func(arg argument) bool { return slices.Contains([]byte(arg.value), '@') }
	lacksNew := c.runtime.PHP.Version.Before(semver.Version{8, 1})
	return s.name != "ReadOnly" && !(lacksNew && slices.ContainsFunc(s.args, isNested))
}

func nameOf(place int) string { return fmt.Sprint("C", place) }

func (c *cell) treeOf(samples []sample) tree {
	files := tree{}
	for i, s := range samples {
		files[nameOf(i)] = s.source(c.library, nameOf(i))
	}
	return files
}

func (c *cell) observe(files tree, spelling php.Spelling) map[string]observation {
	if len(files) == 0 {
		return nil
	}
	input := map[string]any{"files": files, "spelling": spelling.String(), "mapper": c.mapper}
	if c.onlyLints != nil {
		input["mapper"] = ""
	}
	return phptest.RunOn[map[string]observation](c.t, c.runtime, "testdata/observe.php", input)
}

func (c *cell) checkSamples(samples []sample, spelling php.Spelling) {
	files := c.treeOf(samples)
	before := c.observe(files, spelling)
	errors := c.lintErrors(files)
	valid := tree{}
	for i, s := range samples {
		name := nameOf(i)
		c.checkVerdict(s, errors[name], before[name].Throws)
		if before[name].Throws == "" {
			valid[name] = files[name]
		}
	}
	c.counts["samples"] += len(samples)
	c.counts["valid"] += len(valid)
	if c.onlyLints != nil {
		return
	}

	there := c.migrate(valid, spelling.Other())
	after := c.observe(there.files, spelling.Other())
	back := c.migrate(there.files, spelling)
	again := c.observe(back.files, spelling)
	for i, s := range samples {
		name := nameOf(i)
		c.checkReason(s, there.reasons[name])
		c.checkReason(s, back.reasons[name])
		if there.files[name] != "" {
			c.counts["converted"]++
			c.compare(s, "conversion", there.files[name], before[name], after[name], there.noted[name])
		}
		if back.files[name] != "" && after[name].Throws == "" {
			c.compare(s, "round trip", back.files[name], before[name], again[name], there.noted[name] || back.noted[name])
		}
	}
}

// lintErrors returns an error for each class that has one. The rules about a whole entity do not apply here.
func (c *cell) lintErrors(files tree) map[string]string {
	scope := c.open(files)
	selection, err := driver.Select(rules.All(), scope.Config, nil, []string{"orm-identifier", "orm-association"})
	if err != nil {
		c.t.Fatal(err)
	}
	result, err := driver.Run(scope, selection)
	if err != nil {
		c.t.Fatal(err)
	}
	errors := map[string]string{}
	for _, d := range result.Diagnostics {
		if d.Severity == lint.Error {
			errors[filepath.Base(d.File.Path)] = d.Message
		}
	}
	return errors
}

// migration holds, by class, the text of what converted, why the rest did not, and whether a change was announced.
type migration struct {
	files   tree
	reasons map[string]string
	noted   map[string]bool
}

func (c *cell) migrate(files tree, to php.Spelling) migration {
	m := migration{files: tree{}, reasons: map[string]string{}, noted: map[string]bool{}}
	result := migrate.Run(c.open(files), job.Options{To: to, Partial: true})
	for _, change := range result.Changes {
		m.files[filepath.Base(change.Path)] = change.After
	}
	for _, d := range result.Diagnostics {
		name := filepath.Base(d.File.Path)
		switch d.Rule {
		case migrate.Left:
			m.reasons[name] = d.Message
			delete(m.files, name)
		case "coerced", "dropped", "differs":
			m.noted[name] = true
		}
	}
	return m
}
