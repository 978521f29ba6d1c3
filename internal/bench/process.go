package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A command is a process to run. Its output is thrown away.
type command struct {
	args []string
	// input names a file for its standard input, or is empty.
	input string
	// statuses are the exit statuses other than 0 that mean success.
	statuses []int
	// patience, unless zero, replaces that of the benchmark.
	patience time.Duration
}

// A cost is the wall time of some processes, one after another, and the highest peak of their resident memory.
type cost struct {
	time      time.Duration
	kibibytes int
}

func (c cost) then(next cost) cost { return cost{c.time + next.time, max(c.kibibytes, next.kibibytes)} }

var errTooSlow = errors.New("it took too long")

// once runs a command under GNU time. The peak that the kernel reports to this
// process would start from this process's own size.
func (b bench) once(ctx context.Context, c command) (measured cost, err error) {
	const statusOfTimeout = 124
	limit, peak := strconv.Itoa(int(cmp.Or(c.patience, b.patience).Seconds())+1), b.path("peak")
	process := exec.CommandContext(ctx, "time", slices.Concat([]string{"-q", "-f", "%M", "-o", peak, "timeout", "--foreground", limit}, c.args)...)
	var complaints bytes.Buffer
	if process.Stderr = &complaints; c.input != "" {
		input, err := os.Open(c.input)
		if err != nil {
			return cost{}, err
		}
		defer func() { _ = input.Close() }()
		process.Stdin = input
	}
	start := time.Now()
	err = process.Run()
	measured.time = time.Since(start)
	if status := process.ProcessState.ExitCode(); status == statusOfTimeout {
		err = errTooSlow
	} else if slices.Contains(c.statuses, status) {
		err = nil
	}
	if err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", strings.Join(c.args, " "), err, complaints.Bytes()[max(complaints.Len()-500, 0):])
	}
	text, err := os.ReadFile(peak)
	if err == nil {
		measured.kibibytes, err = strconv.Atoi(strings.TrimSpace(string(text)))
	}
	return measured, err
}

// ours runs twol2rx, several times if it is quick, and returns the median time with the highest peak.
func (b bench) ours(ctx context.Context, c command) (cost, error) {
	const quick = 5 * time.Second
	c.args = append([]string{b.tool}, c.args...)
	var times []time.Duration
	var peak int
	for len(times) == 0 || len(times) < b.runs && times[0] < quick {
		measured, err := b.once(ctx, c)
		if err != nil {
			return cost{}, err
		}
		times, peak = append(times, measured.time), max(peak, measured.kibibytes)
	}
	slices.Sort(times)
	return cost{times[len(times)/2], peak}, nil
}

// peer runs commands one after another, once each.
func (b bench) peer(ctx context.Context, commands ...[]string) (total cost, err error) {
	for _, args := range commands {
		measured, err := b.once(ctx, command{args: args})
		if err != nil {
			return cost{}, err
		}
		total = total.then(measured)
	}
	return total, nil
}
