package verify

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

func TestSymfonyTreatsAlikeWhatIsTakenForTheSame(t *testing.T) {
	t.Parallel()
	type setting struct {
		Class  string `json:"class"`
		Option string `json:"option"`
		Value  string `json:"value"`
	}
	var settings []setting
	for _, table := range []map[string][]string{numberOptions, flagOptions} {
		for class, options := range table {
			// It would ask a server.
			if class == "NotCompromisedPassword" {
				continue
			}
			for _, option := range options {
				for _, value := range strings.Fields(`true false 'false' '' 0 '0' 1 '1' 2 '2' 1.5 '1.5'`) {
					settings = append(settings, setting{class, option, value})
				}
			}
		}
	}
	verdicts := phptest.Run[[]string](t, "testdata/verdicts.php", settings)
	first := map[setting]int{}
	compared := 0
	for i, s := range settings {
		item := Item{"c": `Symfony\Component\Validator\Constraints\` + s.Class, "c." + s.Option: s.Value}
		meaning := setting{s.Class, s.Option, meaningOf("validation", item, "c."+s.Option)}
		earlier, isKnown := first[meaning]
		switch {
		case !isKnown:
			first[meaning] = i
		case verdicts[earlier] != verdicts[i]:
			t.Errorf("%v gives\n%s\nand %v gives\n%s", settings[earlier], verdicts[earlier], s, verdicts[i])
		case verdicts[i] != "":
			compared++
		}
	}
	if compared < 200 {
		t.Errorf("only %d pairs were compared", compared)
	}
}
