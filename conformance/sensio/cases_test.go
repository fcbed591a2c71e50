package sensio

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

var update = flag.Bool("update", false, "rewrite testdata/cases.golden")

// application is one controller, named PageController, with what it needs. Each is a project of its own.
type application struct {
	// name is also its namespace.
	name, code string
	settings   settings
}

// settings holds what an application's configuration differs in.
type settings struct{ autoConvert, autoMapping bool }

func (s settings) sensioYAML() string {
	const format = "sensio_framework_extra:\n  router: { annotations: false }\n  request: { auto_convert: %t }\n"
	return fmt.Sprintf(format, s.autoConvert)
}

func (s settings) doctrineYAML() string {
	return fmt.Sprintf("doctrine:\n  orm:\n    controller_resolver: { auto_mapping: %t }\n", s.autoMapping)
}

const header = `<?php

namespace %s;

use Sensio\Bundle\FrameworkExtraBundle\Configuration as Sensio;
use Shop\{Crate, Filter, Part, Secret, Size};
use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\Routing\Annotation\Route;

use function Shop\page;

`

func (a application) source() string { return fmt.Sprintf(header, a.name) + a.code }

// written returns the applications of testdata/cases.txtar. Words after a name switch settings off.
func written(t *testing.T) (all []application) {
	archive, err := txtar.ParseFile("testdata/cases.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		words := strings.Fields(file.Name)
		all = append(all, application{name: words[0], code: string(file.Data), settings: settings{
			autoConvert: !slices.Contains(words, "no-auto-convert"),
			autoMapping: !slices.Contains(words, "no-auto-mapping"),
		}})
	}
	return all
}

// outcome is an application after its migration and the steps that this prints.
type outcome struct {
	migrate.Result
	source   string
	settings settings
}

// migrator migrates applications in memory. Only their settings are on disk.
type migrator struct {
	versions map[string]config.Version
	model    string
	roots    map[settings]string
	// locks holds what Composer's files say in each root, if it has any.
	locks map[string]*composer.Project
}

func newMigrator(t *testing.T, symfony config.Version) *migrator {
	model, err := os.ReadFile("testdata/app/Model.php")
	if err != nil {
		t.Fatal(err)
	}
	m := &migrator{model: string(model), roots: map[settings]string{}, versions: map[string]config.Version{
		"symfony/symfony":               symfony,
		"doctrine/orm":                  {2, 20},
		"doctrine/doctrine-bundle":      {2, 13},
		"sensio/framework-extra-bundle": {6, 2, 10},
	}}
	for _, s := range []settings{{true, true}, {true, false}, {false, true}, {false, false}} {
		m.roots[s] = t.TempDir()
		dir := filepath.Join(m.roots[s], "config", "packages")
		if err := os.MkdirAll(dir, 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, "all.yaml"), []byte(s.sensioYAML()+s.doctrineYAML()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

// lockWithoutBundle makes each project an application that has neither the bundle nor its settings.
func (m *migrator) lockWithoutBundle(t *testing.T) {
	delete(m.versions, "sensio/framework-extra-bundle")
	m.locks = map[string]*composer.Project{}
	for s, root := range m.roots {
		lock := fmt.Sprintf(`{"packages": [{"name": "symfony/symfony", "version": "%s"}]}`, m.versions["symfony/symfony"])
		err := errors.Join(
			os.WriteFile(filepath.Join(root, "composer.lock"), []byte(lock), 0o644),
			os.WriteFile(filepath.Join(root, "config", "packages", "all.yaml"), []byte(s.doctrineYAML()), 0o644),
		)
		if err == nil {
			m.locks[root], err = composer.Load(root)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func (m *migrator) migrate(a application) outcome {
	root := m.roots[a.settings]
	paths := []string{filepath.Join(root, "Model.php"), filepath.Join(root, "Page.php")}
	opened := project.Open(sources.Options{
		Config:   &config.Config{Dir: root, PHP: config.Version{8, 2}, Versions: m.versions},
		Composer: cmp.Or(m.locks[root], &composer.Project{Root: root, Vendor: filepath.Join(root, "vendor")}),
		Profiles: profiles.Set{profiles.OptIn("sensio-to-symfony")},
		Given:    paths,
		Texts:    map[string]string{paths[0]: m.model, paths[1]: a.source()},
	})
	options := job.Options{To: php.Attribute, Only: []string{"sensio-to-symfony"}, Display: filepath.Base}
	options.NoSettings = true // the test makes the step in its own way
	result := migrate.Run(project.Scope{Project: opened, Paths: paths}, options)
	out := outcome{Result: result, source: a.source(), settings: a.settings}
	for _, change := range result.Changes {
		out.source = change.After
	}
	for _, step := range result.Steps {
		if strings.Contains(step.Advice, "auto_convert to false") {
			out.settings.autoConvert = false
		}
	}
	return out
}

// report returns the lines of code that are new, and the findings.
func (out outcome) report(a application) string {
	var text strings.Builder
	fmt.Fprintf(&text, "== %s\n", a.name)
	old := strings.Split(a.source(), "\n")
	for line := range strings.SplitSeq(out.source, "\n") {
		if !slices.Contains(old, line) && !strings.HasPrefix(line, "use ") {
			fmt.Fprintf(&text, "+ %s\n", strings.TrimSpace(line))
		}
	}
	for _, finding := range out.Diagnostics {
		line := finding.File.Line(finding.Span.Start)
		fmt.Fprintf(&text, "%d: %s: %s\n", line, finding.Rule, finding.Message)
		if finding.Help != "" {
			fmt.Fprintf(&text, "    = %s\n", finding.Help)
		}
	}
	if out.settings != a.settings {
		text.WriteString("step: auto_convert off\n")
	}
	return text.String()
}

// The same cases run on a real kernel in TestAnswersStayTheSame.
func TestWrittenCasesMoveOrStayAsRecorded(t *testing.T) {
	const golden = "testdata/cases.golden"
	m := newMigrator(t, config.Version{6, 4, 12})
	var reports []string
	for _, a := range written(t) {
		out := m.migrate(a)
		reports = append(reports, out.report(a))
		converted, left := out.Totals()
		if strings.HasPrefix(a.name, "Moves") && left > 0 || strings.HasPrefix(a.name, "Stays") && converted > 0 {
			t.Errorf("the name says otherwise:\n%s", out.report(a))
		}
	}
	if *update {
		if err := os.WriteFile(golden, []byte(strings.Join(reports, "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	recorded, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	for _, report := range reports {
		if !strings.Contains(string(recorded)+"\n", report+"\n") {
			t.Errorf("%s differs; if this is right, run with -update:\n%s", golden, report)
		}
	}
}
