package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestCycleCompilesTheSameSchemaFromBothSpellings(t *testing.T) {
	var shown acting.Shown
	for _, minor := range []string{"3.5", "4.1"} {
		answer := shown.Try(t, acting.Trial{
			Name: "library",
			Runtime: recordedWith(t, "cycle-"+minor, "cycle/annotated "+minor, "cycle/orm 2.7", "cycle/database 2.11",
				"cycle/schema-builder 2.10", "spiral/attributes 3.1", "spiral/tokenizer 2.8", "spiral/core 2.8",
				"spiral/pagination 2.8"),
			Script: "testdata/cycle/act.php",
			Files:  phptest.Archives(t, "testdata/cycle/library.txtar"),
		})
		expectIn(t, answer, "tables", "by_title", "by_year", "size_height", "FOREIGN KEY")
	}
	acting.Prove(t, "cycle", &shown)
}
