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
	process.Dir, process.Stdout, process.Stderr = c.dir, io.Discard, &stderr
	start := time.Now()
	err = process.Run()
	elapsed = time.Since(start)
	if err != nil && process.ProcessState.ExitCode() != 1 { // 1 only means findings
		return 0, 0, fmt.Errorf("%s: %w\n%.500s", c.title, err, stderr.String())
	}
	peakBytes = int64(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peakBytes *= 1024
	}
	return elapsed, peakBytes, nil
}

// compare prints a row for each subject. The commands take turns, so that a busy moment slows them alike.
func compare(runs int, baseline command, subjects ...command) error {
	commands := append([]command{baseline}, subjects...)
	times, peaks := make([][]time.Duration, len(commands)), make([]int64, len(commands))
	for round := range runs + 1 {
		for i, c := range commands {
			elapsed, peak, err := c.run()
			if err != nil {
				return err
			} else if round > 0 { // the first fills the page cache
				times[i], peaks[i] = append(times[i], elapsed), max(peaks[i], peak)
			}
		}
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[runs/2].Seconds() * 1000 }
	for i := 1; i < len(commands); i++ {
		fmt.Printf("| %s | %.1f ms | %s, %.1f ms | %.2f | %d MB |\n", commands[i].title, median(i), baseline.title, median(0), median(i)/median(0), peaks[i]>>20)
	}
	return nil
}
