package calls

import (
	"slices"
	"testing"

	"github.com/annolint/annolint/php"
)

func TestAnEntryIsKnownOnlyInAPlainArray(t *testing.T) {
	for call, want := range map[string][]string{
		`$r->throttle()`: nil,
		`$r->throttle(['user' => $name, 'action'])`:         nil,
		`$r->throttle(['user' => ['action' => 'a']])`:       nil,
		`throttle(['action' => 'a'])`:                       nil,
		`$r?->Throttle(metadata: array("action" => "a",))`:  {"a"},
		`$r->throttle(['action' => 'a', 'action' => 'b'])`:  {"b"},
		`$r->throttle([...$more, 'action' => 'a'])`:         {"a"},
		`$r->throttle(['action' => 'a', ...$more])`:         {"unknown"},
		`$r->throttle(['action' => 'a', $key => 'b'])`:      {"unknown"},
		`$r->throttle(['action' => "a$b"])`:                 {"unknown"},
		`$r->throttle(['action' => self::ACTION])`:          {"unknown"},
		`$r->throttle(['user' => 'a'] + ['action' => 'b'])`: {"unknown"},
		`$r->throttle($details)`:                            {"unknown"},
	} {
		var got []string
		for _, entry := range EntriesPassedTo(php.Parse("", "<?php "+call+";"), "throttle", "action") {
			if entry.Value == nil {
				got = append(got, "unknown")
			} else {
				got = append(got, entry.Value.Text)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", call, got, want)
		}
	}
}

func TestAMethodIsCalledOrPassedOn(t *testing.T) {
	for code, want := range map[string]bool{
		`$this->refuse();`:            true,
		`parent::Refuse();`:           true,
		`run([$this, 'refuse']);`:     true,
		`$this->refuse;`:              false,
		`function refuse() {}`:        false,
		`$this->accept('to refuse');`: false,
	} {
		if got := CallsMethod(php.Parse("", "<?php "+code), "refuse"); got != want {
			t.Errorf("%s: got %v", code, got)
		}
	}
}
