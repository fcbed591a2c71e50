package annolint_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/doctest"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/rules"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func rulePages(t *testing.T) string {
	selection, err := driver.Select(rules.All(), &config.Config{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	table, pages := "| Rule | Severity | Finds |\n|---|---|---|\n", ""
	for _, rule := range rules.All() {
		table += fmt.Sprintf("| [`%s`](#%[1]s) | %s | %s |\n", rule.ID, selection.Level(rule), rule.Summary)
		pages += fmt.Sprintf("\n## %s\n\n%s\n", rule.ID, rule.Doc)
	}
	// The pages are written for a terminal, where these two mean nothing.
	var escaped strings.Builder
	for line := range strings.Lines(table + pages) {
		if !strings.HasPrefix(line, "    ") {
			line = strings.NewReplacer("<", "&lt;", `*`, `\*`).Replace(line)
		}
		escaped.WriteString(line)
	}
	return escaped.String()
}

func libraryTable() string {
	version := func(v config.Version) string {
		if !v.Known() {
			return ""
		}
		return v.String()
	}
	table := "| Library | `--only` | Attributes from | No annotations from | Unit | Catalogue |\n|---|---|---|---|---|---|\n"
	for _, p := range profiles.AllBuiltin() {
		var ranges []string
		for _, pkg := range slices.Sorted(maps.Keys(p.Packages)) {
			if versions := catalogue.Versions(pkg); len(versions) > 0 {
				ranges = append(ranges, fmt.Sprintf("%s %s to %s", pkg, versions[0], versions[len(versions)-1]))
			}
		}
		table += fmt.Sprintf("| %s | `%s` | %s | %s | %s | %s |\n", p.Title, p.Name,
			version(p.AttributesSince), version(p.AnnotationsUntil), p.Unit, strings.Join(ranges, ", "))
	}
	return table
}

var generatedBlock = regexp.MustCompile(`(?s)(<!-- generated[^\n]*\n).*?<!-- end -->`)

func TestDocsThatAreGeneratedAreCurrent(t *testing.T) {
	for path, blocks := range map[string][]string{
		"docs/rules.md":     {rulePages(t)},
		"docs/libraries.md": {libraryTable(), readerTable()},
	} {
		text := generatedBlock.ReplaceAllStringFunc(read(t, path), func(old string) string {
			block := blocks[0]
			blocks = blocks[1:]
			return generatedBlock.FindStringSubmatch(old)[1] + "\n" + block + "\n<!-- end -->"
		})
		if *update && os.WriteFile(path, []byte(text), 0o644) != nil || text != read(t, path) || len(blocks) > 0 {
			t.Errorf("%s is stale; run go test -run Docs -update .", path)
		}
	}
}

func TestDocsNameEveryKey(t *testing.T) {
	text := read(t, "docs/configuration.md") + read(t, "docs/plugins.md")
	for _, key := range doctest.MissingKeys[config.Config](text) {
		t.Errorf("no doc describes %q", key)
	}
}

func TestDocsLinkToWhatExists(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md", "CHANGELOG.md") {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			heading := regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(link[2], "-", "[ -]") + `\W*$`)
			if _, err := os.Stat(target); err != nil || link[2] != "" && !heading.MatchString(read(t, target)) {
				t.Errorf("%s: the link %s leads nowhere", page, link[0])
			}
		}
	}
}

func TestTheSampleConfigurationLoadsWithEveryLineOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), config.FileName)
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(read(t, config.FileName), "\n# ", "\n")), 0o644); err != nil {
		t.Fatal(err)
	}
	settings, err := config.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	if policies, err := rules.Policies(settings); err != nil || len(policies) != 1 {
		t.Errorf("%d policies: %v", len(policies), err)
	}
}

// examples PAGE HEADING writes the files that a section of a doc shows, or adds to them.
func examples(ts *testscript.TestScript, _ bool, args []string) {
	_, section, _ := strings.Cut(ts.ReadFile(filepath.Join(ts.Getenv("CHECKOUT"), "docs", args[0])), "# "+args[1]+"\n")
	section, _, _ = strings.Cut(section, "\n## ")
	blocks := regexp.MustCompile("(?s)`([\\w./-]+)`[\\w ,]*:\n\n```\\w+\n(.*?)```").FindAllStringSubmatch(section, -1)
	if len(blocks) == 0 {
		ts.Fatalf("that section shows no file")
	}
	for _, block := range blocks {
		path := ts.MkAbs(block[1])
		earlier, _ := os.ReadFile(path)
		ts.Check(os.MkdirAll(filepath.Dir(path), 0o755))
		ts.Check(os.WriteFile(path, append(earlier, block[2]...), 0o755))
	}
}
