package cli

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/php"
)

func (a *app) initCommand() *cli.Command {
	return &cli.Command{Name: "init", Usage: "write an annolint.toml that fits the project", Action: a.initConfig}
}

// survey is what init learns from the project's code.
type survey struct {
	mutex sync.Mutex
	// dirs holds the top-level directories with PHP files.
	dirs map[string]bool
	// These hold what the code passes to addGlobalIgnoredName() and addGlobalIgnoredNamespace().
	ignoredNames, ignoredNamespaces map[string]bool
	// spellings counts the metadata by php.Spelling.
	spellings [2]int
}

func newSurvey() *survey {
	return &survey{dirs: map[string]bool{}, ignoredNames: map[string]bool{}, ignoredNamespaces: map[string]bool{}}
}

func (a *app) initConfig(c *cli.Context) error {
	a.quiet = c.Bool("quiet")
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	if c.NArg() > 0 {
		return errors.New("init takes no paths; run it in the project's directory")
	}
	path := filepath.Join(dir, config.FileName)
	if fileExists(path) {
		return fmt.Errorf("%s exists already", path)
	}
	w, err := workspace.New(&config.Config{Dir: dir}, dir, c.Int("jobs"))
	if err != nil {
		return err
	}
	if err := a.open(w, nil); err != nil {
		return err
	}
	s := newSurvey()
	for _, scope := range w.Projects {
		scope = scope.For(sources.Interest{All: true})
		errs := scope.ForEachFile(func(_ int, file *php.File) {
			s.add(scope.Symbols(), w.Display(file.Path), file)
		})
		a.trouble(errs...)
	}
	composer, err := w.Composer(w.RootOf(dir))
	if err != nil {
		return err
	}
	if err := safewrite.File(path, s.configText(composer.PHP)); err != nil {
		return err
	}
	a.say("Wrote %s. Next: annolint lint", config.FileName)
	return nil
}

var ignoreCall = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`addGlobalIgnoredName(space)?\(\s*['"]([\w\\]+)['"]`)
})

func (s *survey) add(table *symbols.Table, path string, file *php.File) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	top, _, isBelow := strings.Cut(path, "/")
	if !isBelow {
		top = "."
	}
	for _, decl := range file.Decls {
		s.dirs[top] = true
		for _, a := range decl.Annotations {
			if a.Class != "" && classify.IsMetadata(table, a) {
				s.spellings[a.Spelling]++
			}
		}
	}
	if !strings.Contains(file.Source, "addGlobalIgnoredName") {
		return
	}
	for _, match := range ignoreCall().FindAllStringSubmatch(file.Source, -1) {
		name := strings.ReplaceAll(match[2], `\\`, `\`)
		if match[1] == "" {
			s.ignoredNames[name] = true
		} else {
			s.ignoredNamespaces[name] = true
		}
	}
}

func tomlList(set map[string]bool) string {
	var items []string
	for _, item := range slices.Sorted(maps.Keys(set)) {
		items = append(items, strconv.Quote(item))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (s *survey) configText(composerPHP config.Version) string {
	paths := tomlList(s.dirs)
	if s.dirs["."] || len(s.dirs) == 0 {
		paths = `["."]`
	}
	version := "# php = \"8.2\"  # composer.json does not say which PHP the project supports"
	if composerPHP.Known() {
		version = fmt.Sprintf("# php = %q  # taken from composer.json unless set here", composerPHP)
	}
	spelling := `# spelling = "attributes"  # turn on after "annolint migrate", to keep annotations out`
	if s.spellings[php.Docblock] == 0 && s.spellings[php.Attribute] > 0 {
		spelling = `spelling = "attributes"  # the project has no annotations; this keeps it so`
	}
	return fmt.Sprintf(`paths = %s
exclude = []  # vendor/ and git-ignored files are excluded anyway
%s

# What the application tells Doctrine's reader to pass over.
[annotations]
ignored-names = %s
ignored-namespaces = %s

[lint]
ignore = []  # "annolint rules" lists the rules
%s
`, paths, version, tomlList(s.ignoredNames), tomlList(s.ignoredNamespaces), spelling)
}
