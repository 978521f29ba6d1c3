package main

import (
	"context"
	"errors"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports"
)

// reportFailure writes an error in the formats that only a CI server reads, to which an empty file would mean nothing.
func (j *job) reportFailure(ctx context.Context, command, operand string, err error) {
	format := reports.Format(j.format)
	if format != reports.JUnit && format != reports.SARIF || j.reported || errors.As(err, new(usageError)) {
		return
	}
	faults := faultsIn(err, nameOf(operand))
	if format == reports.SARIF {
		place := repositoryPaths(ctx)
		for i := range faults {
			faults[i].File = place(faults[i].File)
		}
	}
	_ = j.report(reports.Failure{Command: command, Errors: faults}) // the first error is the one to tell of
}

// faultsIn takes an error apart. One that has no place is laid to the named file.
func faultsIn(err error, name string) (faults source.Errors) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && statusOfError(err) == badInput {
		for _, part := range joined.Unwrap() {
			faults = append(faults, faultsIn(part, name)...)
		}
		return faults
	}
	if errors.As(err, &faults) {
		return slices.DeleteFunc(slices.Clone(faults), func(fault source.Diagnostic) bool { return fault.Warning })
	}
	return source.Errors{source.New(name, "").Error(0, err.Error(), "")}
}
