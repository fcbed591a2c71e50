package phptest

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
)

// innerTest keeps the messages of skips and failures, and stops and cleans up as a real test does.
type innerTest struct {
	testing.TB
	outcome   string
	isSkipped bool
	cleanups  []func()
}

func (i *innerTest) Skipf(format string, args ...any) {
	i.outcome += fmt.Sprintf(format, args...)
	i.isSkipped = true
	runtime.Goexit()
}

func (i *innerTest) Errorf(format string, args ...any) {
	i.outcome += "failed: " + fmt.Sprintf(format, args...)
}

func (i *innerTest) Fatalf(format string, args ...any) {
	i.Errorf(format, args...)
	runtime.Goexit()
}

func (i *innerTest) Skipped() bool { return i.isSkipped }

func (i *innerTest) Cleanup(cleanup func()) { i.cleanups = append(i.cleanups, cleanup) }

// outcomeOf runs a test, and returns why it skipped or failed, or "".
func outcomeOf(t *testing.T, test func(testing.TB)) string {
	inner := &innerTest{TB: t}
	done := make(chan struct{})
	go func() {
		defer close(done)
		test(inner)
	}()
	<-done
	for _, cleanup := range slices.Backward(inner.cleanups) {
		cleanup()
	}
	return inner.outcome
}
