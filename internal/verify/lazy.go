package verify

import (
	"regexp"
	"sync"
)

// lazyRegexp compiles on first use, so that the commands which do not verify start without it.
func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
