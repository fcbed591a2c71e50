package script

import (
	"errors"
	"fmt"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/internal/quietlog"
)

// One step can take any time and memory, as max(range(1 << 40)) does. So the steps are not the only limit.
const (
	maxGrowth = 512 << 20
	// watchEvery is long enough for nearly every call to end before it is looked at.
	watchEvery = 10 * time.Millisecond
)

// maxTime is a variable so that the test of the steps does not depend on the machine's speed.
var maxTime = 3 * time.Second

func init() { quietlog.Restore() }

// limited runs a script's code within the limits. Code that passes one is abandoned, as a single step cannot be
// stopped. The script then runs no more, so that each further file does not wait for it again.
func (l *loader) limited(run func(*starlark.Thread) (starlark.Value, error)) (starlark.Value, error) {
	if cause := l.abandoned.Load(); cause != nil {
		return nil, *cause
	}
	thread := l.thread()
	done := make(chan answer, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- answer{err: fmt.Errorf("internal error: %v", cause)}
			}
		}()
		value, err := run(thread)
		done <- answer{value, err}
	}()
	result, passed := watch(done)
	if passed != nil {
		thread.Cancel(passed.Error())
		l.abandoned.Store(&passed)
		return nil, passed
	}
	return result.value, result.err
}

func (l *loader) call(function *starlark.Function, argument starlark.Value) (starlark.Value, error) {
	return l.limited(func(thread *starlark.Thread) (starlark.Value, error) {
		return starlark.Call(thread, function, starlark.Tuple{argument}, nil)
	})
}

type answer struct {
	value starlark.Value
	err   error
}

// abandonment holds the limit that a script has passed, or nil.
type abandonment = atomic.Pointer[error]

// watch returns the answer, or the limit that was passed before it came.
func watch(done <-chan answer) (answer, error) {
	start := time.Now()
	ticker := time.NewTicker(watchEvery)
	defer ticker.Stop()
	var heapAtFirst uint64
	for {
		select {
		case result := <-done:
			return result, nil
		case <-ticker.C:
		}
		if heapAtFirst == 0 {
			heapAtFirst = heapSize()
		}
		switch {
		case time.Since(start) > maxTime:
			return answer{}, fmt.Errorf("the script passed the limit of %s for one call", maxTime)
		case heapSize() > heapAtFirst+maxGrowth:
			return answer{}, errors.New("the script passed the limit of 512 MB")
		}
	}
}

func heapSize() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
