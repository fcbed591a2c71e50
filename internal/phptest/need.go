package phptest

import (
	_ "embed"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
)

// RequireEverything is the environment variable that turns a skipped test into a failure.
const RequireEverything = "ANNOLINT_NO_SKIP"

// Skip skips the test and says why, or in CI fails it.
func Skip(t testing.TB, missing string) {
	t.Helper()
	if os.Getenv(RequireEverything) != "" {
		t.Fatalf("the test needs %s, and %s is set", missing, RequireEverything)
	}
	t.Skipf("skipped: the test needs %s; .ci/run installs what is missing", missing)
}

// Need skips the test unless the programs are installed. A PHP extension is named
// as in composer.json, such as "ext-zip", and a PHP library by its directory on the
// include path, such as "Doctrine/ORM". A PHP that is too old counts as missing.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	var missing, inPHP []string
	for _, program := range programs {
		if strings.HasPrefix(program, "ext-") || strings.Contains(program, "/") {
			inPHP = append(inPHP, program)
			continue
		}
		if _, err := exec.LookPath(program); err != nil {
			missing = append(missing, program)
		}
	}
	needsPHP := len(inPHP) > 0 || slices.Contains(programs, "php")
	if needsPHP && !slices.Contains(missing, "php") {
		missing = append(missing, missingFromPHP(inPHP)...)
	}
	if len(missing) > 0 {
		Skip(t, strings.Join(missing, ", "))
	}
}

// scriptNeeds is what the scripts given to Run load, directly or through a library.
var scriptNeeds = []string{
	"ext-ctype",
	"ext-mbstring",
	"ext-tokenizer",
	"Doctrine/Common/Annotations",
	"Doctrine/ORM",
	"Symfony/Bridge/Doctrine",
	"Symfony/Component/ExpressionLanguage",
	"Symfony/Component/Intl",
	"Symfony/Component/PropertyAccess",
	"Symfony/Component/Routing",
	"Symfony/Component/Serializer",
	"Symfony/Component/Validator",
}

var missingForScripts = sync.OnceValue(func() []string { return missingFromPHP(scriptNeeds) })

// HasLibraries reports whether PHP is installed with the extensions and libraries that the tests load.
func HasLibraries() bool {
	return len(missingForScripts()) == 0
}

//go:embed missing.php
var missingScript string

// missingFromPHP returns those of the extensions and libraries that PHP cannot load.
func missingFromPHP(needs []string) []string {
	command := exec.Command("php", append([]string{"-d", "display_errors=stderr", "--"}, needs...)...)
	command.Stdin = strings.NewReader(missingScript)
	printed, err := command.Output()
	if err != nil {
		return []string{"a working php (" + err.Error() + ")"}
	}
	// PHP may print warnings about its own settings first.
	var missing []string
	for line := range strings.Lines(string(printed)) {
		name, ok := strings.CutPrefix(strings.TrimSpace(line), "missing: ")
		if ok && !slices.Contains(missing, name) {
			missing = append(missing, name)
		}
	}
	return missing
}
