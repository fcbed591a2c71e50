package parallel

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachIndexIsVisitedOnce(t *testing.T) {
	for _, count := range []int{0, 1, 1000} {
		for _, jobs := range []int{-1, 0, 1, 3, 2000} {
			visits := make([]int, count)
			For(count, jobs, func(i int) { visits[i]++ })
			if !slices.Equal(visits, slices.Repeat([]int{1}, count)) {
				t.Errorf("%d items, %d jobs: the visits are %v", count, jobs, visits)
			}
		}
	}
}

func TestOneJobWorksInOrder(t *testing.T) {
	var order []int
	For(4, 1, func(i int) { order = append(order, i) })
	if !slices.Equal(order, []int{0, 1, 2, 3}) {
		t.Errorf("the order is %v", order)
	}
}

// The bubble's clock moves only when every worker sleeps, so the time counts the rounds exactly.
func TestJobsIsHowManyWorkAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		For(12, 3, func(int) { time.Sleep(time.Second) })
		took := time.Since(start)
		if took != 4*time.Second {
			t.Errorf("12 seconds of work on 3 jobs took %v, want 4s", took)
		}
	})
}
