// Package testgen makes small random grammars and scripts from a seed, and says
// what they mean by trying every alignment.
//
// It imports nothing from the compilers that it is used to test. Every symbol is
// one byte, so a word is a string.
package testgen

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// Unknown is a symbol that no grammar or script of this package names.
const Unknown = "q"

// Words returns every string of at most so many of the symbols, shortest first.
func Words(symbols string, longest int) []string {
	words := []string{""}
	for i := 0; i < len(words) && len(words[i]) < longest; i++ {
		for _, symbol := range symbols {
			words = append(words, words[i]+string(symbol))
		}
	}
	return words
}

// spans yields the start and the end of each part of a string of length n, the empty parts too.
func spans(n int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for from := 0; from <= n; from++ {
			for to := from; to <= n; to++ {
				if !yield(from, to) {
					return
				}
			}
		}
	}
}

type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// several returns from one to most results of next, and fewer more often.
func several[T any](d dice, most int, next func() T) []T {
	all := []T{next()}
	for len(all) < most && d.IntN(5) < 2 {
		all = append(all, next())
	}
	return all
}

func sortedSet(words []string) []string {
	slices.Sort(words)
	return slices.Compact(words)
}
