package cli

import (
	"cmp"
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/lint"
)

func (a *app) summarizeFindings(diagnostics []*lint.Diagnostic, fileCount int) {
	if fileCount == 0 {
		return
	}
	files := count(fileCount, "file")
	if len(diagnostics) == 0 {
		a.say("No findings in %s.", files)
		return
	}
	var errorCount, safeFixes, unsafeFixes int
	byRule := map[string]int{}
	for _, d := range diagnostics {
		byRule[d.Rule]++
		if isError(d) {
			errorCount++
		}
		if d.Fix == nil {
			continue
		}
		if d.Fix.Unsafe {
			unsafeFixes++
		} else {
			safeFixes++
		}
	}
	a.say("%s and %s in %s.", count(errorCount, "error"), count(len(diagnostics)-errorCount, "warning"), files)
	mostFirst := func(a, b string) int { return cmp.Or(byRule[b]-byRule[a], cmp.Compare(a, b)) }
	for _, rule := range slices.SortedFunc(maps.Keys(byRule), mostFirst) {
		a.say("%6d  %s", byRule[rule], rule)
	}
	if safeFixes > 0 {
		a.say("--fix repairs %d.", safeFixes)
	}
	if unsafeFixes > 0 {
		a.say("--fix --unsafe-fixes repairs %d that may change behaviour.", unsafeFixes)
	}
}

func (a *app) summarizeBaseline(use *report.BaselineUse) {
	if use == nil {
		return
	}
	a.say("The baseline hid %s.", count(use.Hidden, "finding"))
	switch {
	case use.Stale == 1:
		a.say("1 of its entries is stale: it matches no finding. --write-baseline removes it.")
	case use.Stale > 1:
		a.say("%d of its entries are stale: they match no finding. --write-baseline removes them.", use.Stale)
	}
}
