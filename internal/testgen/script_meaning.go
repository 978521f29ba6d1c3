package testgen

import (
	"slices"
	"strings"
)

// A piece is a copied symbol, or what one replacement makes of a part of the input.
type piece struct {
	tapes [2]string // upper and lower
	by    *replacement
}

// mostCuts keeps the search for one word short: insertions multiply the ways to cut it.
const mostCuts = 5000

// Outputs returns the outputs of a word, sorted, unless there are too many ways to try.
func (s *Script) Outputs(word string) (words []string, complete bool) {
	words, s.cuts = []string{word}, 0
	for _, x := range s.stages {
		var outputs []string
		for _, input := range words {
			switch {
			case x.filter == nil:
				outputs = append(outputs, s.replaced(x.replacements, nil, input)...)
			case s.passes(x, input):
				outputs = append(outputs, input)
			}
		}
		words = sortedSet(outputs)
	}
	return words, s.cuts <= mostCuts
}

func (s *Script) passes(x stage, word string) bool {
	if x.contexts == nil {
		return s.matches(x.filter, word)
	}
	return !slices.ContainsFunc(s.occurrences(x.filter, word), func(span [2]int) bool {
		return !s.surrounds(x.contexts, "."+word[:span[0]], word[span[1]:]+".")
	})
}

// replaced cuts the rest of a word into pieces in every way, with at most one
// insertion in a gap, and returns the lower sides of the ways that the rules allow.
func (s *Script) replaced(rules []replacement, pieces []piece, rest string) (outputs []string) {
	if s.cuts++; s.cuts > mostCuts {
		return nil
	}
	pieces = slices.Clip(pieces)
	if rest != "" {
		outputs = s.replaced(rules, append(pieces, piece{tapes: [2]string{rest[:1], rest[:1]}}), rest[1:])
	} else if s.allows(rules, pieces) {
		outputs = []string{tape(pieces, 1)}
	}
	for i, r := range rules {
		for cut := range len(rest) + 1 {
			if !s.matches(r.upper, rest[:cut]) || cut == 0 && isInsertion(pieces, len(pieces)-1) {
				continue
			}
			lowers := r.lowers
			if r.markup {
				lowers = []string{lowers[0] + rest[:cut] + lowers[1]}
			}
			for _, lower := range lowers {
				outputs = append(outputs, s.replaced(rules, append(pieces, piece{[2]string{rest[:cut], lower}, &rules[i]}), rest[cut:])...)
			}
		}
	}
	return outputs
}

func isInsertion(pieces []piece, at int) bool {
	return at >= 0 && at < len(pieces) && pieces[at].tapes[0] == ""
}

func tape(pieces []piece, side int) (text string) {
	for _, p := range pieces {
		text += p.tapes[side]
	}
	return text
}

// reads returns the tapes that r takes as its input.
func (r *replacement) reads() (tapes []int) {
	if strings.Contains(r.arrow, ">") {
		tapes = append(tapes, 0)
	}
	if strings.Contains(r.arrow, "<") {
		tapes = append(tapes, 1)
	}
	return tapes
}

// holds reports whether a context of r surrounds the pieces from one index up to another.
func (s *Script) holds(r *replacement, input int, pieces []piece, from, to int) bool {
	left, right := input, input
	if r.orientation == "//" || r.orientation == `\/` {
		left = 1 - input
	}
	if r.orientation == `\\` || r.orientation == `\/` {
		right = 1 - input
	}
	return s.surrounds(r.contexts, "."+tape(pieces[:from], left), tape(pieces[to:], right)+".")
}

func (s *Script) allows(rules []replacement, pieces []piece) bool {
	for at, p := range pieces {
		if p.by != nil && slices.ContainsFunc(p.by.reads(), func(input int) bool { return !s.holds(p.by, input, pieces, at, at+1) }) {
			return false
		}
	}
	if s.style == Directed {
		return s.isDirected(rules, pieces)
	}
	for _, r := range rules {
		if r.arrow[0] != '(' && slices.ContainsFunc(r.reads(), func(input int) bool { return s.leavesMatch(&r, input, pieces) }) {
			return false
		}
	}
	return true
}

// leavesMatch reports whether r could still replace some copied symbols, or fill an empty gap.
func (s *Script) leavesMatch(r *replacement, input int, pieces []piece) bool {
	for from, to := range spans(len(pieces)) {
		if slices.ContainsFunc(pieces[from:to], func(p piece) bool { return p.by != nil }) ||
			from == to && (isInsertion(pieces, from-1) || isInsertion(pieces, from)) {
			continue
		}
		copied := tape(pieces[from:to], 0)
		if (input == 0 && s.matches(r.upper, copied) || input == 1 && slices.Contains(r.lowers, copied)) && s.holds(r, input, pieces, from, to) {
			return true
		}
	}
	return false
}

// isDirected reports whether each piece is the longest, or shortest, match at its
// start, and no match starts at a copy. From the right, ends take the place of starts.
func (s *Script) isDirected(rules []replacement, pieces []piece) bool {
	word, start := tape(pieces, 0), 0
	fromRight, longest := strings.HasSuffix(rules[0].arrow, "@"), strings.Contains(rules[0].arrow, "-")
	for _, p := range pieces {
		length := len(p.tapes[0])
		for from, to := range spans(len(word)) {
			competes := !fromRight && from == start || fromRight && to == start+length
			better := p.by == nil || longest && to-from > length || !longest && to-from < length
			if competes && better && slices.ContainsFunc(rules, func(r replacement) bool {
				return s.matches(r.upper, word[from:to]) && s.surrounds(r.contexts, "."+word[:from], word[to:]+".")
			}) {
				return false
			}
		}
		start += length
	}
	return true
}
