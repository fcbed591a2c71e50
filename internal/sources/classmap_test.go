package sources

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/composer"
)

func TestEveryEntryOfALargeClassMapIsFound(t *testing.T) {
	const classes = 2500
	project := &composer.Project{Vendor: t.TempDir()}
	text := "<?php\nreturn array(\n"
	for i := range classes {
		text += fmt.Sprintf("    'Acme\\\\C%04d' => $vendorDir . '/c%d.php',\n", i, i)
	}
	dir := filepath.Join(project.Vendor, "composer")
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "autoload_classmap.php"), []byte(text+");\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for i := range classes {
		if got := classmapPath(project, fmt.Sprintf(`Acme\C%04d`, i)); got != filepath.Join(project.Vendor, fmt.Sprintf("c%d.php", i)) {
			t.Fatalf("class %d is at %q", i, got)
		}
	}
	for _, missing := range []string{"A", `Acme\C0100x`, "Z"} {
		if got := classmapPath(project, missing); got != "" {
			t.Errorf("%s is at %q", missing, got)
		}
	}
}
