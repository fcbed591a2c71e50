package migrate

import (
	"fmt"
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/php"
)

// whyChanged says what converts in each file.
func (a *attempt) whyChanged() map[string][]string {
	reasons := map[string][]string{}
	for _, printed := range a.files {
		if converted := printed.describeConverted(a.job.To); len(converted) > 0 {
			reasons[printed.file.Path] = converted
		}
	}
	return reasons
}

func (p *printedFile) describeConverted(to php.Spelling) (parts []string) {
	counts := map[string]int{}
	for _, g := range p.converting {
		counts[g.Library.Title] += len(g.Source)
	}
	if p.drafts > 0 && p.draftsRefusal == nil {
		counts[classify.Draft.Title] = p.drafts
	}
	for _, title := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%s (%d)", title, counts[title]))
	}
	for _, class := range p.own {
		parts = append(parts, fmt.Sprintf("%s becomes an %s class", php.ShortName(class.Name), to))
	}
	return parts
}

// explainOtherChanges adds a reason for each file that changes although nothing in it need convert.
func (r *Result) explainOtherChanges() {
	isSetting := map[string]bool{}
	for _, setting := range r.Settings {
		isSetting[setting.Path] = true
	}
	for _, change := range r.Changes {
		reasons := r.Reasons[change.Path]
		switch {
		case change.IsNew:
			reasons = []string{"a new file that the converted code needs"}
		case isSetting[change.Path]:
			reasons = append(reasons, "settings")
		case len(reasons) == 0:
			reasons = []string{"it goes with what converts in other files"}
		}
		r.Reasons[change.Path] = reasons
	}
}
