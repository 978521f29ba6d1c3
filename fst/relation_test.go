package fst_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

func read(t *testing.T, text string) *fst.Relation {
	t.Helper()
	r, err := fst.ReadATT(t.Context(), source.New("t.att", strings.NewReplacer(" ", "\t", "?", "@_IDENTITY_SYMBOL_@").Replace(text)))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTransducersGiveTheirOutputs(t *testing.T) {
	const (
		plural = "0 0 ? ?\n0 0 s s\n0 0 +Pl s\n0\n"
		rule   = "0 0 @#@ @0@\n0 0 ? ?\n0 0 a a\n0 0 a b\n"
	)
	var written strings.Builder
	if err := read(t, plural).WriteATT(t.Context(), &written); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name     string
		relation *fst.Relation
		word     string
		want     []string
	}{
		{"downward", read(t, plural), "q+Pl", []string{"qs"}},
		{"upward", read(t, plural).Inverse(), "qs", []string{"q+Pl", "qs"}},
		{"written and read again", read(t, written.String()), "q+Pl", []string{"qs"}},
		{"rules are intersected", read(t, rule+"0\n--\n0 0 @#@ @0@\n0 0 a b\n0 0 a c\n0\n"), "a", []string{"b"}},
		{"a rule forbids the symbols of others that it lacks", read(t, rule+"0 0 c c\n0\n--\n"+rule+"0\n"), "c", nil},
	} {
		if got, err := c.relation.Apply(t.Context(), c.word); err != nil || !slices.Equal(got.Words, c.want) {
			t.Errorf("%s: %q gives %q (%v), want %q", c.name, c.word, got.Words, err, c.want)
		}
	}
}

func TestEndlessOutputsAreCutToTheShortest(t *testing.T) {
	got, err := read(t, "0 0 @0@ x\n0\n").Apply(t.Context(), "")
	if err != nil || !got.Cut || len(got.Words) != fst.MaxOutputs || got.Words[0] != "" || len(got.Words[fst.MaxOutputs-1]) != fst.MaxOutputs-1 {
		t.Errorf("got %d outputs, cut: %v, %v", len(got.Words), got.Cut, err)
	}
}

func TestAnEndedContextWritesNothing(t *testing.T) {
	r := read(t, "0 1 a b\n1\n")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var written strings.Builder
	if err := r.WriteATT(ctx, &written); !errors.Is(err, fst.ErrBudget) || written.Len() > 0 {
		t.Errorf("wrote %q, with %v", &written, err)
	}
}
