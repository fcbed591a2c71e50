package dialect

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/annolint/annolint/php"
)

// decimal is compiled on first use, so that a run without these dialects does not pay for it.
var decimal = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
})

// filterNumber is PHP's filter_var: an integer has no leading zeros, and a float may have them.
func filterNumber(raw string) *php.Value {
	if !decimal().MatchString(raw) {
		return nil
	}
	digits := strings.TrimLeft(raw, "+-")
	leadingZero := len(digits) > 1 && digits[0] == '0'
	whole, err := strconv.ParseInt(raw, 10, 64)
	if err == nil && !leadingZero {
		return &php.Value{Kind: php.Int, Int: whole, Float: float64(whole)}
	}
	number, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return nil
	}
	return php.NewFloat(number)
}
