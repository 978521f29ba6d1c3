package testgen

import (
	"slices"
	"strings"
)

// A meaning is a grammar as its feasible pairs and one rule for each centre and
// assignment. A letter is an index into pairs, and "0" is the empty side.
type meaning struct {
	matcher
	sets       map[string]string
	pairs      [][2]string
	diacritics string
	variants   []*variant
}

const (
	edgeLetter    = "\x00"
	unknownLetter = 1
)

type variant struct {
	rule
	// letter is the centre, unless that is long.
	letter byte
	skips  string
	// yields are the variants that win over this one's <=.
	yields []*variant
}

// Outputs returns the outputs of a word that have at most so many symbols, sorted.
func (g *Grammar) Outputs(word string, longest int) (outputs []string) {
	if g.meaning == nil {
		g.meaning = newMeaning(g)
	}
	m := g.meaning
	// An edge is read like a symbol, so that insertions may stand outside it.
	var extend func(aligned, rest, output string)
	extend = func(aligned, rest, output string) {
		if len(output) > longest {
			return
		}
		if rest == "" && m.accepts(aligned) {
			outputs = append(outputs, output)
		}
		for letter, pair := range m.pairs {
			if pair[0] == "0" || strings.HasPrefix(rest, pair[0]) {
				extend(aligned+string(rune(letter)), strings.TrimPrefix(rest, pair[0]), output+strings.Trim(pair[1], "0"))
			}
		}
	}
	extend("", "."+word+".", "")
	return sortedSet(outputs)
}

func newMeaning(g *Grammar) *meaning {
	m := &meaning{sets: g.sets, pairs: [][2]string{{".", "0"}, unknownLetter: {Unknown, Unknown}}}
	m.matcher = matcher{fits: m.pairFits, known: map[question]bool{}}
	if g.Features&Diacritics != 0 {
		m.diacritics, m.pairs = string(rune(len(m.pairs))), append(m.pairs, [2]string{diacritic, "0"})
	}
	var rules []rule
	for _, r := range g.rules {
		rules = append(rules, r.assigned()...)
	}
	m.declare(slices.Concat(g.alphabet, g.definition.leaves()))
	for _, r := range rules {
		m.declare(r.leaves())
	}
	for _, r := range rules {
		skips := m.diacritics
		if slices.ContainsFunc(r.leaves(), func(text string) bool { return strings.HasPrefix(text, diacritic) }) {
			skips = ""
		}
		for letter := range m.pairs {
			if r.long && letter == 0 || !r.long && letter > 0 && m.matches(r.centre, string(rune(letter))) {
				m.variants = append(m.variants, &variant{rule: r, letter: byte(letter), skips: skips})
			}
		}
	}
	if g.Features&Conflicts != 0 {
		m.resolve()
	}
	return m
}

func (r rule) leaves() []string {
	texts := r.centre.leaves()
	for _, c := range slices.Concat(r.contexts, r.exceptions) {
		texts = slices.Concat(texts, c[0].leaves(), c[1].leaves())
	}
	return texts
}

// assigned returns a rule for each assignment of r's variables.
func (r rule) assigned() (rules []rule) {
	if r.matcher == "" {
		return []rule{r}
	}
	for i, x := range r.values[0] {
		for j, y := range r.values[1] {
			if r.matcher == "matched" && i != j || r.matcher == "mixed" && i == j {
				continue
			}
			values := strings.NewReplacer("X", string(x), "Y", string(y))
			substitute := func(contexts []context) (changed []context) {
				for _, c := range contexts {
					changed = append(changed, context{c[0].substituted(values), c[1].substituted(values)})
				}
				return changed
			}
			rules = append(rules, rule{centre: r.centre.substituted(values), arrow: r.arrow, contexts: substitute(r.contexts), exceptions: substitute(r.exceptions)})
		}
	}
	return rules
}

func (m *meaning) declare(texts []string) {
	for _, text := range texts {
		upper, lower := sides(strings.ReplaceAll(text, "%", ""))
		if pair := [2]string{upper, lower}; upper != "" && lower != "" && !strings.ContainsAny(text, "ST?."+diacritic) && !slices.Contains(m.pairs, pair) {
			m.pairs = append(m.pairs, pair)
		}
	}
}

func (m *meaning) pairFits(text string, letter byte) bool {
	upper, lower := sides(text)
	if letter == edgeLetter[0] {
		return text == "?" || text == ".#." || upper == "#"
	}
	if upper == diacritic || m.pairs[letter][0] == diacritic {
		return text == "?" || upper == m.pairs[letter][0]
	}
	fits := func(side, symbol string) bool {
		return side == "" || side == "?" || strings.TrimPrefix(side, "%") == symbol || strings.Contains(m.sets[side], symbol)
	}
	return fits(upper, m.pairs[letter][0]) && fits(lower, m.pairs[letter][1])
}

func (m *meaning) inContext(v *variant, before, after string) bool {
	before, after = without(before, v.skips), without(after, v.skips)
	return m.surrounds(v.contexts, before, after) && !m.surrounds(v.exceptions, before, after)
}

func (m *meaning) coerces(v *variant, before, after string) bool {
	return m.inContext(v, before, after) && !slices.ContainsFunc(v.yields, func(winner *variant) bool { return m.coerces(winner, before, after) })
}

func (m *meaning) accepts(word string) bool {
	return !slices.ContainsFunc(m.variants, func(v *variant) bool {
		if v.long {
			return m.rejectsLong(v, without(word, v.skips))
		}
		return m.rejects(v, word)
	})
}

func (m *meaning) rejects(v *variant, word string) bool {
	upper, coerces := m.pairs[v.letter][0], v.arrow == "<=" || v.arrow == "<=>"
	for at := range len(word) + 1 {
		if coerces && upper == "0" && m.coerces(v, word[:at], word[at:]) {
			return true
		}
		if at == len(word) || m.pairs[word[at]][0] != upper {
			continue
		}
		before, after := word[:at], word[at+1:]
		licenses := func(other *variant) bool {
			return !other.long && other.letter == v.letter && strings.HasSuffix(other.arrow, ">") && m.inContext(other, before, after)
		}
		if word[at] != v.letter && coerces && m.coerces(v, before, after) ||
			word[at] == v.letter && v.arrow == "/<=" && m.inContext(v, before, after) ||
			word[at] == v.letter && strings.HasSuffix(v.arrow, ">") && !slices.ContainsFunc(m.variants, licenses) {
			return true
		}
	}
	return false
}

func (m *meaning) rejectsLong(v *variant, word string) bool {
	for from, to := range spans(len(word)) {
		isCentre, holds := m.matches(v.centre, word[from:to]), m.inContext(v, word[:from], word[to:])
		if isCentre && (holds && v.arrow == "/<=" || !holds && strings.HasSuffix(v.arrow, ">")) ||
			!isCentre && holds && v.arrow[0] == '<' && m.sameUppers(v.centre.leaves(), word[from:to]) {
			return true
		}
	}
	return false
}

// sameUppers reports whether word has the upper symbols of a centre, whose insertions it may lack.
func (m *meaning) sameUppers(centre []string, word string) bool {
	if len(centre) == 0 {
		return word == ""
	}
	upper, _ := sides(strings.TrimPrefix(centre[0], "%"))
	return word != "" && m.pairs[word[0]][0] == upper && m.sameUppers(centre[1:], word[1:]) || upper == "0" && m.sameUppers(centre[1:], word)
}

// resolve lets each variant win over an earlier one that contains it, or else
// lose to one that it contains. Contexts are one pair long, so neighbours settle that.
func (m *meaning) resolve() {
	within := func(inner, outer *variant) bool {
		for left := range m.pairs {
			for right := range m.pairs {
				if before, after := string(rune(left)), string(rune(right)); m.coerces(inner, before, after) && !m.coerces(outer, before, after) {
					return false
				}
			}
		}
		return true
	}
	snapshot := func(v *variant) *variant {
		then := *v
		then.yields = slices.Clip(v.yields)
		return &then
	}
	for i, later := range m.variants {
		for _, earlier := range m.variants[:i] {
			switch {
			case m.pairs[earlier.letter][0] != m.pairs[later.letter][0]:
			case within(later, earlier):
				earlier.yields = append(earlier.yields, snapshot(later))
			case within(earlier, later):
				later.yields = append(later.yields, snapshot(earlier))
			}
		}
	}
}
