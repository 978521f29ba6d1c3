package emit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
)

func (d *drafter) nameMarks() {
	d.unwritten = dfa.SetOf(d.draft.Clash)
	d.standsFor = map[int]dfa.Set{}
	d.spellings[d.draft.Clash] = d.mark("…", "clash")
	for _, m := range d.draft.Marks {
		d.standsFor[m.Symbol] = m.Pairs
		var sides [2][]string
		for pair := range m.Pairs.All() {
			sides[0], sides[1] = append(sides[0], sparse.Show(d.Pairs[pair].Upper)), append(sides[1], sparse.Show(d.Pairs[pair].Lower))
		}
		lower := d.classOf(sides[1])
		if m.Guess {
			lower += "?"
		}
		upper := d.classOf(sides[0])
		// A mark for many unlike symbols has only a number, if it needs even that.
		if strings.HasSuffix(upper, "…") {
			upper = "…"
		}
		for stem, number := upper, 2; m.Pairs.Len() > 1 && d.names.taken[upper+xfst.MarkSign+lower]; number++ {
			upper = fmt.Sprint(stem, number)
		}
		d.spellings[m.Symbol], d.unwritten = d.mark(upper, lower), d.unwritten.With(m.Symbol)
	}
	for _, step := range d.draft.Steps {
		d.ever = d.ever.Or(step.Present[regex.Left]).Or(step.Present[regex.Right])
	}
	if d.draft.Sieves != nil {
		d.ever = d.ever.Or(d.draft.Last)
	}
	for _, c := range d.draft.Defaults {
		d.ever = d.ever.With(c.From[0])
	}
}

// classOf names some symbols in a few characters: by a list, by the smallest set of the grammar that has them all, or by the shortest of them.
func (d *drafter) classOf(symbols []string) string {
	const longest = 7
	symbols = sparse.Fresh(nil, symbols)
	if list := strings.Join(symbols, "/"); len(symbols) == 1 || width(list) <= longest {
		return list
	}
	name, size := slices.MinFunc(symbols, func(x, y string) int { return width(x) - width(y) })+"…", math.MaxInt
	for _, set := range d.Sets {
		if len(set.Members) < size && len(sparse.Fresh(set.Members, symbols)) == 0 && width(set.Name) <= longest {
			name, size = set.Name, len(set.Members)
		}
	}
	return name
}

// legends explain what the script invents, and the one idiom that it leans on.
func (d *drafter) legends() (lines []string) {
	for _, kind := range []struct {
		guess bool
		text  string
	}{
		{false, "A mark is a change that keeps both its sides until the last step, for a later rule to see."},
		{true, "A guess lets an earlier rule see a change. Its own rule must confirm it later."},
	} {
		marks := slices.DeleteFunc(slices.Clone(d.draft.Marks), func(m *draft.Mark) bool { return m.Guess != kind.guess || d.unwritten.Has(m.Symbol) })
		if len(marks) > 0 {
			lines = slices.Concat(lines, []string{Remark(kind.text)}, d.glossary(marks))
		}
	}
	if !d.unwritten.Has(d.draft.Clash) {
		lines = append(lines, Remark(d.spelling(d.draft.Clash)+" stands where a word breaks a rule. A filter then drops the word."))
	}
	if d.subtracts() {
		lines = append(lines, "# Exceptions are subtracted:", "#   .#. [?* A - ?* B] _  after A, but not after B", "#   _ [A ?* - B ?*] .#.  before A, but not before B")
	}
	return lines
}

// glossary has a line for each symbol: the rule that needs it, a word that shows so, and its pairs unless its name does.
func (d *drafter) glossary(marks []*draft.Mark) (lines []string) {
	column := 0
	for _, m := range marks {
		column = max(column, width(d.spelling(m.Symbol)))
	}
	for _, m := range marks {
		var facts, pairs []string
		if m.Watcher != nil && m.Outputs == nil {
			facts = append(facts, "for "+Titles([]*twolc.Rule{m.Watcher}))
		}
		if m.Outputs != nil {
			facts = append(facts, "since the grammar makes "+Typed(m.Input)+" both "+Typed(m.Outputs[0])+" and "+Typed(m.Outputs[1]))
		} else if m.Input != nil {
			facts = append(facts, "as in "+Typed(m.Input))
		}
		name := d.spelling(m.Symbol)
		lead := "#   " + name + strings.Repeat(" ", column-width(name)+2)
		for pair := range m.Pairs.All() {
			pairs = append(pairs, sparse.Text(d.Pairs[pair]))
		}
		text := strings.Join(facts, ", ")
		if len(pairs) > 1 {
			text = strings.TrimSuffix("is "+strings.Join(pairs, soft)+";"+soft+text, ";"+soft)
		}
		for i, line := range wrap(strings.Repeat(" ", width(lead)), "", text) {
			if i == 0 {
				line = lead + strings.TrimLeft(line, " ")
			}
			lines = append(lines, strings.TrimRight("#"+line[1:], " "))
		}
	}
	return lines
}

// Typed returns some symbols as a word, with ? for any that the grammar does not name.
func Typed(symbols []string) string {
	var word strings.Builder
	for _, symbol := range symbols {
		word.WriteString(sparse.Show(symbol))
	}
	return word.String()
}

func (d *drafter) subtracts() (found bool) {
	d.eachForm(func(x **form, _ regex.Side, _ *twolc.Rule) {
		(*x).walk(func(part *form) { found = found || part.op == regex.Minus && strings.Contains(part.text, anything) })
	})
	return found
}
