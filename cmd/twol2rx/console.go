package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

const (
	// maxWarnings keeps a habit that a file has on every line from burying the result.
	maxWarnings = 20
	// patience is how long a job runs before it shows progress, and redraw how often it then does.
	patience, redraw = time.Second, 100 * time.Millisecond
)

// A console is standard error. It holds warnings back, so that a program which
// reads it finds any error on the first line. It is safe for concurrent use.
type console struct {
	isTerminal bool

	mutex    sync.Mutex
	warnings []source.Diagnostic
	remarks  []string

	timer       *time.Timer // nil unless progress is shown
	bar         *progressbar.ProgressBar
	task        string
	done, total int
}

func newConsole() *console { return &console{isTerminal: isTerminal(os.Stderr)} }

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *console) warn(warnings ...source.Diagnostic) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.warnings = append(c.warnings, warnings...)
}

// remark keeps a line for the very end.
func (c *console) remark(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.remarks = append(c.remarks, source.Visible(line))
}

// watch returns a context whose work shows its progress, if it is long and a person waits for it.
func (c *console) watch(ctx context.Context) context.Context {
	if !c.isTerminal || os.Getenv("TERM") == "dumb" {
		return ctx
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.timer = time.AfterFunc(patience, c.draw)
	return fst.WithProgress(ctx, c.progress)
}

func (c *console) progress(task string, done, total int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.task, c.done, c.total = task, done, total
}

// draw shows a spinner, not a bar: the steps of a task differ too much in length to foretell its end.
func (c *console) draw() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.timer == nil {
		return
	}
	if c.timer.Reset(redraw); c.task == "" {
		return // the job may be waiting for what its user types
	}
	if c.bar == nil {
		c.bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	c.bar.Describe(fmt.Sprintf("%s: %d of %d", c.task, c.done, c.total))
	_ = c.bar.Add(1) // progress is a courtesy
}

// giveWay comes before any result. A person then sees the warnings above it.
func (c *console) giveWay() {
	if c.isTerminal {
		c.endProgress()
		c.printWarnings()
	}
}

func (c *console) endProgress() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
	c.timer, c.bar = nil, nil
}

func (c *console) printWarnings() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	seen := map[source.Diagnostic]bool{}
	warnings := slices.DeleteFunc(c.warnings, func(warning source.Diagnostic) bool {
		again := seen[warning]
		seen[warning] = true
		return again
	})
	for _, warning := range warnings[:min(len(warnings), maxWarnings)] {
		fmt.Fprintln(os.Stderr, warning)
	}
	if more := len(warnings) - maxWarnings; more > 0 {
		fmt.Fprintf(os.Stderr, "twol2rx: %d more warnings are not shown\n", more)
	}
	c.warnings = nil
}

// finish prints the error, which may be nil, and all that was held back.
func (c *console) finish(err error) {
	c.endProgress()
	if errors.As(err, new(source.Errors)) || errors.As(err, new(usageError)) {
		fmt.Fprintln(os.Stderr, err)
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "twol2rx:", source.Visible(err.Error()))
	}
	c.printWarnings()
	for _, remark := range c.remarks {
		fmt.Fprintln(os.Stderr, remark)
	}
}
