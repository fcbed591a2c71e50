package refusal_test

import (
	"testing"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

func TestReasonsHoldTheirPlaceMessageAndHelp(t *testing.T) {
	name := php.Span{Start: 4, End: 10}
	whole := php.Span{Start: 3, End: 20}
	annotation := &php.Annotation{Name: "Column", Spelling: php.Docblock, NameSpan: name, Span: whole}
	attribute := &php.Annotation{Name: "Column", Spelling: php.Attribute, NameSpan: name, Span: whole}
	tests := []struct {
		got  *refusal.Reason
		want refusal.Reason
	}{
		{refusal.At(whole, "%d keys", 2), refusal.Reason{At: whole, Message: "2 keys"}},
		{refusal.At(whole, "no").Advise("do this"), refusal.Reason{At: whole, Message: "no", Help: "do this"}},
		{refusal.Of(annotation, " lacks %q", "a"), refusal.Reason{At: name, Message: `@Column lacks "a"`}},
		{refusal.Of(attribute, ": no"), refusal.Reason{At: name, Message: "#[Column]: no"}},
		{
			refusal.Panicked(annotation, "100%d"),
			refusal.Reason{At: name, Message: "internal error: 100%d", Help: refusal.ReportFault},
		},
	}
	for _, test := range tests {
		if *test.got != test.want {
			t.Errorf("got %+v, want %+v", *test.got, test.want)
		}
	}
}
