package twolevel_test

import (
	"errors"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

func faultsOf(t *testing.T, text string) source.Errors {
	t.Helper()
	_, err := twolevel.Compile(t.Context(), source.New("g.twol", text), twolevel.Options{})
	var faults source.Errors
	if !errors.As(err, &faults) {
		t.Fatalf("want an error with a position, got %v", err)
	}
	return faults
}
