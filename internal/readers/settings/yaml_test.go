package settings

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// The values are compared with Symfony's in conformance/yaml. Here no text may break the reader or the editor.
func TestAnyTextGivesATreeOrAFault(t *testing.T) {
	pieces := []string{
		"a", "annotation", ": ", ":", "- ", "-", " ", "  ", "\n", "\n  ", "\r", "\t", "#", " #", ",", "[", "]", "{", "}",
		"'", `"`, `\`, `\x4`, "&a ", "&", "*a", "*", "<<: ", "!", "!t ", "!php/const:", "::", "|", ">2-", "---", "...",
		"%YAML", "\uFEFF", "\x00", "é",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		var text strings.Builder
		for range random.IntN(12) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		root, fault := Parse("a.yaml", text.String())
		if (root == nil) == (fault == nil) {
			t.Fatalf("%q: got %v and %v", text.String(), root, fault)
		}
		if root != nil {
			checkSpans(t, root, text.Len(), map[*Node]bool{})
			checkEdits(t, NewFile("a.yaml", text.String()), root, map[*Node]bool{})
		}
	}
}

func TestDeepYAMLIsAFault(t *testing.T) {
	for _, opener := range []string{"[", "{a: ", "- ", "!a\n"} {
		_, fault := Parse("a.yaml", strings.Repeat(opener, 1000))
		if fault == nil || !strings.HasSuffix(fault.Message, "nested too deeply") {
			t.Errorf("%q: got %v", opener, fault)
		}
	}
}
