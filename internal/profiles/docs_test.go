package profiles

import (
	"os"
	"testing"

	"github.com/annolint/annolint/internal/doctest"
)

func TestTheDocsNameEveryKey(t *testing.T) {
	text, err := os.ReadFile("../../docs/profile-keys.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range doctest.MissingKeys[document](string(text)) {
		t.Errorf("docs/profile-keys.md does not describe %q", key)
	}
}
