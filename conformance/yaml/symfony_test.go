package yaml

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/semver"
)

// answer is what Symfony makes of one text.
type answer struct {
	Value *value
	Error string
	Line  int
}

type value struct {
	Kind   string
	Text   []byte
	Keys   []string
	Values []*value
}

// askSymfony runs Debian's parser, or that of a release.
func askSymfony(t *testing.T, texts []string, releases ...phptest.Release) []answer {
	t.Helper()
	phptest.Need(t, "Symfony/Component/Yaml")
	runtime := phptest.Runtime{PHP: phptest.PHP(t, ">=8.0"), Releases: releases}
	for _, release := range releases {
		runtime.PHP = phptest.PHP(t, ">="+semver.Later(release.PHP(t), semver.Version{8}).String())
	}
	return phptest.RunOn[[]answer](t, runtime, "testdata/parse.php", texts)
}

// disagreement returns how our reading of a text differs from the value that Symfony gives it, or "".
func disagreement(text string, want *value) string {
	node, fault := settings.Parse("a.yaml", text)
	if fault != nil {
		return fmt.Sprintf("line %d: %s", fault.Line, fault.Message)
	}
	return difference(node, want)
}

func difference(node *settings.Node, want *value) string {
	isSame := false
	switch want.Kind {
	case "null":
		isSame = node.Kind == settings.Null
	case "tagged":
		isSame = node.Kind == settings.Unknown
	case "text":
		isSame = node.Kind == settings.Scalar && node.Text == string(want.Text)
	case "date":
		isSame = node.Kind == settings.Scalar && strings.Count(node.Text, "-") >= 2
	case "number":
		isSame = node.Kind == settings.Scalar && numberOf(node.Text) == numberOf(string(want.Text))
	case "array":
		isSame = (node.Kind == settings.List || node.Kind == settings.Map) && len(node.Entries) == len(want.Keys)
	}
	if !isSame {
		const format = "got the kind %d, %q and %d entries, want %s %q %q"
		return fmt.Sprintf(format, node.Kind, node.Text, len(node.Entries), want.Kind, want.Text, want.Keys)
	}
	for i, entry := range node.Entries {
		key := entry.Key
		if node.Kind == settings.List {
			key = strconv.Itoa(i)
		}
		if key != want.Keys[i] {
			return fmt.Sprintf("got the key %q, want %q", key, want.Keys[i])
		}
		if found := difference(entry.Value, want.Values[i]); found != "" {
			return key + ": " + found
		}
	}
	return ""
}

// numberOf returns a value that equals no other for what is no number.
func numberOf(text string) float64 {
	text = strings.ReplaceAll(strings.ToLower(text), "_", "")
	if number, err := strconv.ParseFloat(strings.Replace(text, ".inf", "inf", 1), 64); err == nil {
		return number
	}
	if number, err := strconv.ParseInt(text, 0, 64); err == nil {
		return float64(number)
	}
	return math.NaN()
}
