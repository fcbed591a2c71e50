//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

type command struct {
	title, dir string
	args       []string
}

// run sends the output to a pipe: grep stops at the first match when it writes to /dev/null.
func (c command) run() (elapsed time.Duration, peakBytes int64, err error) {
	var stderr bytes.Buffer
	process := exec.Command(c.args[0], c.args[1:]...)
	process.Dir = c.dir
	process.Stdout = io.Discard
	process.Stderr = &stderr
	start := time.Now()
	err = process.Run()
	elapsed = time.Since(start)
	if err != nil && process.ProcessState.ExitCode() != 1 { // 1 only means findings
		return 0, 0, fmt.Errorf("%s: %w\n%.500s", c.title, err, stderr.String())
	}
	peakBytes = int64(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	// macOS counts in bytes, and the other systems in kilobytes.
	if runtime.GOOS != "darwin" {
		peakBytes *= 1024
	}
	return elapsed, peakBytes, nil
}

// compare prints a row for each subject. The commands take turns, so that a busy moment slows them alike.
func compare(runs int, baseline command, subjects ...command) error {
	commands := append([]command{baseline}, subjects...)
	times := make([][]time.Duration, len(commands))
	peaks := make([]int64, len(commands))
	for round := range runs + 1 {
		for i, c := range commands {
			elapsed, peak, err := c.run()
			if err != nil {
				return err
			}
			if round == 0 {
				continue // the first round only fills the page cache
			}
			times[i] = append(times[i], elapsed)
			peaks[i] = max(peaks[i], peak)
		}
	}
	base := medianMilliseconds(times[0])
	for i := 1; i < len(commands); i++ {
		median := medianMilliseconds(times[i])
		fmt.Printf("| %s | %.1f ms | %s, %.1f ms | %.2f | %d MB |\n",
			commands[i].title, median, baseline.title, base, median/base, peaks[i]>>20)
	}
	return nil
}

func medianMilliseconds(times []time.Duration) float64 {
	sorted := slices.Sorted(slices.Values(times))
	return sorted[len(sorted)/2].Seconds() * 1000
}
