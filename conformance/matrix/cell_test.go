package matrix

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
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
	// isInCI is set where each excuse for the cell's versions must be needed.
	isInCI bool
	// isRecorded is set where the answers are kept, and so must be few and short.
	isRecorded bool

	excuses *excuses
	// bases holds, by short name, the answer to the simplest use of each class.
	bases map[string]observation
	// faults holds the first example of each kind, since one cause shows in many samples.
	faults map[string]string
	counts map[string]int
}

// tree holds a class's source by its name.
type tree map[string]string

func (c *cell) check() {
	c.faults = map[string]string{}
	c.counts = map[string]int{}
	c.bases = map[string]observation{}
	c.excuses = excusesOf(c.t, c.pkg, c.version(), c.runtime.PHP.Version)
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
	if unused := c.excuses.unused(); c.isInCI && len(unused) > 0 {
		const format = "these entries excuse nothing here; remove them, or narrow their versions:\n%s"
		c.t.Errorf(format, strings.Join(unused, "\n"))
	}
	if c.isInCI && c.counts["converted"] == 0 {
		c.t.Error("no sample converts, so nothing was compared")
	}
	if c.mapper != "" && c.counts["converted"] > 0 && c.counts["mappings"] == 0 {
		c.t.Error("the driver throws for each sample, so no mapping was compared")
	}
	if c.counts["valid"] == 0 {
		c.t.Error("the library accepts no sample, so nothing was tested")
	}
	c.t.Logf("counts: %v", c.counts)
}

func (c *cell) version() semver.Version { return c.installed[cmp.Or(c.source, c.pkg)] }

func (c *cell) fault(s sample, kind faultKind, format string, args ...any) {
	if c.excuses.covers(s, kind) {
		c.counts["excused"]++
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

func (c *cell) checkSamples(samples []sample, spelling php.Spelling) {
	files := c.treeOf(samples)
	before := c.observe(samples, files, spelling)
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
	after := c.observe(samples, there.files, spelling.Other())
	back := c.migrate(there.files, spelling)
	again := c.observe(samples, back.files, spelling)
	for i, s := range samples {
		name := nameOf(i)
		c.checkReason(s, there.reasons[name])
		c.checkReason(s, back.reasons[name])
		if there.files[name] != "" {
			c.counts["converted"]++
			c.compare(s, conversion, there.files[name], before[name], after[name], there.noted[name])
		}
		if back.files[name] != "" && after[name].Throws == "" {
			c.compare(s, roundTrip, back.files[name], before[name], again[name], there.noted[name] || back.noted[name])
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
	if reader := c.readers[to]; reader != "" {
		files = maps.Clone(files)
		files["reader.php"] = fmt.Sprintf(`<?php new \%s\%s();`, c.namespace, reader)
	}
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
