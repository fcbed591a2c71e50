package rules_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/lint/linttest"
	"github.com/annolint/annolint/rules"
)

func TestBuiltInRules(t *testing.T) {
	linttest.Run(t, "testdata/builtin", rules.All()...)
	linttest.Run(t, "testdata/configured", rules.All()...)
	linttest.Run(t, "testdata/tags", rules.All()...)
	linttest.Run(t, "testdata/deprecating", rules.All()...)
	linttest.Run(t, "testdata/upgraded", rules.All()...)
}

func TestPolicies(t *testing.T) {
	settings, err := config.Load("testdata/policy/annolint.toml")
	if err != nil {
		t.Fatal(err)
	}
	policies, err := rules.Policies(settings)
	if err != nil {
		t.Fatal(err)
	}
	linttest.Run(t, "testdata/policy", policies...)
}

func TestEveryRuleHasAPageAndAFixture(t *testing.T) {
	for _, rule := range rules.All() {
		var fixture []byte
		paths, _ := filepath.Glob("testdata/*/" + rule.ID + ".php")
		if len(paths) > 0 {
			fixture, _ = os.ReadFile(paths[0])
		}
		if rule.Summary == "" || rule.Doc == "" || !strings.Contains(string(fixture), "want: "+rule.ID) {
			t.Errorf("%s needs a summary, a page, and a fixture named after it with a finding", rule.ID)
		}
	}
}
