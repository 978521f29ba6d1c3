// Twol2rx compiles two-level grammars, migrates them to replace rules, and
// proves rule files equal. Run `twol2rx --help`, or see docs/commands.md.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
)

// A status is the exit status of the program.
type status int

const (
	done      status = 0
	failed    status = 1
	badInput  status = 2
	undecided status = 3
)

func statusOf(verdict equiv.Verdict) status {
	switch verdict {
	case equiv.Equivalent:
		return done
	case equiv.Different:
		return failed
	}
	return undecided
}

func failedIf(failure bool) status {
	if failure {
		return failed
	}
	return done
}

func statusOfError(err error) status {
	if errors.Is(err, fst.ErrBudget) {
		return undecided
	}
	return badInput
}

// An interruptedError is Ctrl-C. It stops work as a spent budget does, but must not be worded as one.
type interruptedError struct{}

func (interruptedError) Error() string        { return "interrupted" }
func (interruptedError) Is(target error) bool { return target == fst.ErrBudget }

func isInterrupted(ctx context.Context) bool {
	return errors.Is(context.Cause(ctx), interruptedError{})
}

func main() {
	args := os.Args[1:]
	if isStandIn(os.Args[0]) {
		args = append([]string{standInName}, args...)
	}
	result := run(args)
	if len(args) > 0 && args[0] == standInName {
		result = failedIf(result != done)
	}
	os.Exit(int(result))
}

func run(args []string) status {
	// A closed pipe then shows as an error of the write, and the verdict still decides the status.
	signal.Ignore(syscall.SIGPIPE)
	signalled, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	context.AfterFunc(signalled, func() {
		stop() // a second Ctrl-C ends the program at once
		cancel(interruptedError{})
	})

	j := &job{console: newConsole()}
	result, err := j.dispatch(ctx, args)
	if errors.Is(err, errClosedPipe) {
		err = nil
	}
	if j.console.finish(err); err != nil {
		return statusOfError(err)
	}
	return result
}
