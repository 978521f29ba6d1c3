package testgen

import (
	"slices"
	"strings"
)

// A matcher says whether a string matches an expression, by the definition of each operator.
type matcher struct {
	// fits says whether a letter matches the text of a leaf.
	fits func(text string, letter byte) bool
	// overlaps means that $. counts occurrences that overlap.
	overlaps bool
	known    map[question]bool
}

type question struct {
	*expr
	word string
}

func (m *matcher) matches(e *expr, word string) bool {
	answer, asked := m.known[question{e, word}]
	if !asked {
		answer = m.decide(e, word)
		m.known[question{e, word}] = answer
	}
	return answer
}

func (m *matcher) decide(e *expr, word string) bool {
	arg := func(i int) bool { return m.matches(e.args[i], word) }
	switch e.op {
	case leafOp:
		return len(word) == 1 && m.fits(e.text, word[0])
	case nameOp:
		return arg(0)
	case concatOp:
		return m.inTurn(e.args, word)
	case "|":
		return arg(0) || arg(1)
	case "&":
		return arg(0) && arg(1)
	case "-":
		return arg(0) && !arg(1)
	case "(":
		return word == "" || arg(0)
	case "*":
		return m.repeats(e.args[0], word, 0, len(word))
	case "+":
		return m.repeats(e.args[0], word, 1, len(word)+1)
	case "^":
		return m.repeats(e.args[0], word, e.min, e.max)
	case "/":
		return m.ignoring(e, "", word)
	case "~":
		return m.repeats(anySymbol, word, 0, len(word)) && !arg(0)
	case `\`:
		return m.matches(anySymbol, word) && !arg(0)
	}
	found := m.occurrences(e.args[0], word)
	if e.op == "$" || len(found) == 0 {
		return len(found) > 0 && m.repeats(anySymbol, word, 0, len(word))
	}
	if m.overlaps {
		return len(found) == 1 && m.repeats(anySymbol, word, 0, len(word))
	}
	return !slices.ContainsFunc(found, func(span [2]int) bool { return len(m.occurrences(e.args[0], word[span[1]:])) > 0 })
}

var anySymbol = leaf("?")

func (m *matcher) occurrences(e *expr, word string) (found [][2]int) {
	for from, to := range spans(len(word)) {
		if m.matches(e, word[from:to]) {
			found = append(found, [2]int{from, to})
		}
	}
	return found
}

func (m *matcher) inTurn(parts []*expr, word string) bool {
	if len(parts) == 0 {
		return word == ""
	}
	for cut := range len(word) + 1 {
		if m.matches(parts[0], word[:cut]) && m.inTurn(parts[1:], word[cut:]) {
			return true
		}
	}
	return false
}

func (m *matcher) repeats(e *expr, word string, least, most int) bool {
	if word == "" {
		return least <= 0 || m.matches(e, "")
	}
	for cut := 1; cut <= len(word) && most > 0; cut++ {
		if m.matches(e, word[:cut]) && m.repeats(e, word[cut:], least-1, most-1) {
			return true
		}
	}
	return false
}

// ignoring tries every way to strike noise from the rest of a word.
func (m *matcher) ignoring(e *expr, kept, rest string) bool {
	if rest == "" {
		return m.matches(e.args[0], kept)
	}
	for cut := 1; cut <= len(rest); cut++ {
		if m.matches(e.args[1], rest[:cut]) && m.ignoring(e, kept, rest[cut:]) {
			return true
		}
	}
	return m.ignoring(e, kept+rest[:1], rest[1:])
}

// surrounds reports whether one of the contexts matches an end of before and a start of after.
func (m *matcher) surrounds(contexts []context, before, after string) bool {
	return slices.ContainsFunc(contexts, func(c context) bool {
		left, right := false, false
		for cut := 0; cut <= len(before) && !left; cut++ {
			left = m.matches(c[0], before[cut:])
		}
		for cut := 0; cut <= len(after) && left && !right; cut++ {
			right = m.matches(c[1], after[:cut])
		}
		return right
	})
}

func without(word, letters string) string {
	for _, letter := range letters {
		word = strings.ReplaceAll(word, string(letter), "")
	}
	return word
}
