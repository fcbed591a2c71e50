package phptest

import (
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/annolint/annolint/internal/semver"
)

// ProgramsVariable lists further PHP programs, in the form of PATH. Tests that need one are opt-in.
const ProgramsVariable = "ANNOLINT_PHP"

// Program is a PHP interpreter.
type Program struct {
	Path    string
	Version semver.Version
}

// programs holds the "php" on the PATH, if there is one, and then those of the variable.
var programs = sync.OnceValues(func() (found []Program, err error) {
	paths := filepath.SplitList(os.Getenv(ProgramsVariable))
	if path, err := exec.LookPath("php"); err == nil {
		paths = append([]string{path}, paths...)
	}
	for _, path := range paths {
		printed, err := exec.Command(path, "-n", "-r", "echo PHP_VERSION;").Output()
		if err != nil {
			return nil, err
		}
		version, _ := semver.Parse(string(printed))
		found = append(found, Program{Path: path, Version: version})
	}
	return found, nil
})

// PHP returns the first program that a constraint such as "8.0.*" allows. Without one, it skips the test.
func PHP(t testing.TB, constraint string) Program {
	t.Helper()
	found, err := programs()
	if err != nil {
		t.Fatalf("a PHP program does not run; check %s: %v", ProgramsVariable, err)
	}
	for _, program := range found {
		if semver.ParseRequirement(constraint).Allows(program.Version) {
			return program
		}
	}
	t.Skipf("skipped: name a PHP %s in %s to run this test", constraint, ProgramsVariable)
	return Program{}
}
