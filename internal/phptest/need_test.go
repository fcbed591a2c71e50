package phptest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

func outcomeOfNeed(t *testing.T, programs ...string) string {
	return outcomeOf(t, func(t testing.TB) { Need(t, programs...) })
}

func TestNeedNamesAllThatIsMissing(t *testing.T) {
	Need(t, "php")
	for setting, want := range map[string]string{
		"":  "skipped: the test needs no-such-program, PHP's ext-absent; .ci/run installs what is missing",
		"1": "failed: the test needs no-such-program, PHP's ext-absent, and ANNOLINT_NO_SKIP is set",
	} {
		t.Setenv(RequireEverything, setting)
		got := outcomeOfNeed(t, "php", "no-such-program", "ext-pcre", "ext-absent")
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNeedNamesAMissingLibrary(t *testing.T) {
	Need(t, "php")
	t.Setenv(RequireEverything, "1")
	got := outcomeOfNeed(t, "Absent/Bundle")
	want := "failed: the test needs Absent/Bundle/autoload.php, and ANNOLINT_NO_SKIP is set"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALibraryCountsOnlyIfItLoads(t *testing.T) {
	Need(t, "php")
	dir := t.TempDir()
	for name, text := range map[string]string{
		"path.ini":            fmt.Sprintf("include_path = '%s'", dir),
		"Whole/autoload.php":  "<?php",
		"Broken/autoload.php": "<?php require 'Dependency/autoload.php';",
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PHP_INI_SCAN_DIR", dir)
	got := missingFromPHP([]string{"Absent", "Whole", "Broken"})
	want := []string{"Absent/autoload.php", "Dependency/autoload.php"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryLibraryThatConformanceLoadsIsChecked(t *testing.T) {
	source, err := os.ReadFile("../../conformance/testdata/load.php")
	if err != nil {
		t.Fatal(err)
	}
	matches := regexp.MustCompile(`'([A-Z]\w+(?:/\w+)+)'`).FindAllStringSubmatch(string(source), -1)
	if len(matches) == 0 {
		t.Fatal("load.php names no library")
	}
	for _, match := range matches {
		if !slices.Contains(scriptNeeds, match[1]) {
			t.Errorf("add %s to scriptNeeds", match[1])
		}
	}
}
