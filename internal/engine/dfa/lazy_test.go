package dfa_test

import (
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

func TestLazyIsTheIntersectionAtEveryDepth(t *testing.T) {
	const letters = 4
	b, all, words := budget.New(t.Context()), dfa.Below(letters), testgen.Letters(letters, 5)
	for _, count := range []int{0, 1, 10, 11, 101, 250} {
		var automata []*dfa.DFA
		for i := range count {
			// Some give up at once, and others only refuse to end.
			ending := dfa.Concat(b, dfa.Strings(all), dfa.Word(b, words[len(words)/10+3*i]))
			if i%2 == 0 {
				ending = dfa.Concat(b, ending, dfa.Strings(all))
			}
			automata = append(automata, dfa.Not(b, ending, all))
		}
		lazy := dfa.NewLazy(automata)
		for _, word := range words {
			state := lazy.Start()
			for _, letter := range word {
				if state != dfa.Dead {
					state = lazy.Step(state, letter)
				}
			}
			if lazy.Final(state) == slices.ContainsFunc(automata, func(d *dfa.DFA) bool { return !d.Accepts(word) }) {
				t.Fatalf("with %d automata, wrong about %v", count, word)
			}
		}
	}
}
