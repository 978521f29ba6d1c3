package emit

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// The steps here stand for no rule. They come before and after those that do.

func (w *writer) step(name, comment string, rows ...row) Step {
	name = w.names.claim(name, name+"Step")
	return Step{Name: name, comments: []string{Remark(comment)}, Text: define(name, rows...)}
}

func (w *writer) filterStep(name, comment string, rows ...row) Step {
	step := w.step(name, comment, rows...)
	step.Filters = true
	return step
}

// list writes some symbols without names, in brackets if there are several.
func (w *writer) list(symbols dfa.Set) string {
	return w.bracketed(cover{rest: symbols})
}

func (w *writer) bracketed(c cover) string {
	text, single := w.write(c)
	if single {
		return text
	}
	return "[" + text + "]"
}

// opening returns the steps that precede the rules. No input may hold the refused symbols, unless they are taken apart.
func (w *writer) opening(refused dfa.Set) (steps []Step) {
	for symbol := range refused.All() {
		if w.options.Respelled[w.Text(symbol)] != nil {
			refused = refused.Without(symbol)
		}
	}
	// The gate has refused them already.
	if !refused.IsEmpty() && w.options.Alphabet == nil {
		steps = append(steps, w.filterStep("NoSurfaceInput", "The alphabet has these symbols only on the surface side, so a word that holds one has no output.",
			row{text: "~$" + w.list(refused)}))
	}
	if w.Framed {
		edge := "0:" + w.symbol(w.Edge())
		steps = append(steps, w.step("MarkEdges", "The edges are marks, because the grammar lets insertions stand outside them.", row{text: edge + " ?* " + edge}))
	}
	if !w.Unseen.IsEmpty() {
		steps = append(steps, w.step("DropDiacritics", "No rule sees these diacritics.", row{text: w.list(w.Unseen) + " -> 0"}))
	}
	return steps
}

// respelling returns a step that takes apart the symbols which no word may hold, but foma finds in one, if there are any.
func (w *writer) respelling() []Step {
	var rows []row
	for _, symbol := range slices.Sorted(maps.Keys(w.options.Respelled)) {
		text := spell(symbol) + " ->"
		for _, piece := range w.options.Respelled[symbol] {
			text += " " + spell(piece)
		}
		rows = append(rows, row{text: text})
	}
	if len(rows) == 0 {
		return nil
	}
	return []Step{w.step("SplitAsTyped", "Only the surface side has these symbols, but foma finds them in a typed word too. There they are letters.", separated(rows, " ,")...)}
}

// gate returns the step that refuses a word with a symbol outside the alphabet, if there is one.
func (w *writer) gate() []Step {
	alphabet := w.options.Alphabet
	if alphabet == nil {
		return nil
	}
	list := func(symbols []string) string {
		texts := make([]string, len(symbols))
		for i, symbol := range symbols {
			texts[i] = w.spellShown(symbol)
		}
		return "[" + strings.Join(texts, " |"+soft) + "]"
	}
	comment, text := "As in the tables, a word with any other symbol has no output.", list(alphabet.Read)
	if len(alphabet.Unread) > 0 {
		comment += " Those after the minus are found in a word as one symbol, which no table reads."
		text = "[" + list(slices.Concat(alphabet.Read, alphabet.Unread)) + " -" + soft + list(alphabet.Unread) + "]"
	}
	step := w.filterStep("OnlyAlphabet", comment, row{text: text + "*"})
	if len(alphabet.Unread) > 0 {
		step.comments = append(step.comments, xfst.RefusesDirective+strings.Join(alphabet.Unread, " "))
	}
	return []Step{step}
}

// reservation returns a step that refuses the marks which the script names but never writes, if there are any.
func (w *writer) reservation() []Step {
	unwritten := dfa.SetWhere(w.shield(w.Space.Here), func(symbol int) bool {
		return w.mentioned.Has(symbol) && !w.written.Has(symbol) && symbol != w.limit && (symbol >= w.Space.Here || symbol < w.Edge() && w.IsMark(symbol))
	})
	if unwritten.IsEmpty() {
		return nil
	}
	return []Step{w.filterStep("NoReserved", "The script keeps these symbols for itself.", row{text: "~$" + w.list(unwritten)})}
}

// declaration returns a step that names the multicharacter symbols which no other does, if there are any.
func (w *writer) declaration() []Step {
	unnamed := dfa.SetWhere(w.Space.Here, func(symbol int) bool {
		return symbol != twolc.UnknownLetter && !w.IsMark(symbol) && utf8.RuneCountInString(w.Text(symbol)) > 1 && !w.mentioned.Has(symbol)
	})
	if unnamed.IsEmpty() {
		return nil
	}
	symbols, _ := w.write(cover{rest: unnamed})
	return []Step{w.step("OtherSymbols", "No rule names these symbols. This step changes nothing, but keeps each in one piece when a word is split.",
		row{text: "[? |" + soft + symbols + "]*"})}
}

// closing returns the steps that follow the rules.
func (w *writer) closing() (steps []Step) {
	if !w.Leftovers.IsEmpty() {
		var pairs dfa.Set
		for symbol := range w.Leftovers.All() {
			pairs = pairs.Or(w.WithUpper(w.Text(symbol)))
		}
		comment := "A filter: these symbols have no default, so a word has no output where no rule applies to one"
		if makers := w.Makers(pairs); len(makers) > 0 {
			comment += " (" + Titles(makers) + ")"
		}
		steps = append(steps, w.filterStep("NoLeftovers", comment+".", row{text: "~$" + w.list(w.Leftovers)}))
	}
	if w.clashMark != "" {
		steps = append(steps, w.filterStep("NoClashes", "A filter: where two rules above demand different things, the word has no output.", row{text: "~$" + w.clashMark}))
	}
	return append(steps, w.spellOut()...)
}

func (w *writer) spellOut() []Step {
	present := w.Present(len(w.Stages))
	var lowers []string
	becoming := map[string]dfa.Set{}
	for symbol := range present.And(dfa.Below(w.Edge() + 1)).All() {
		lower := sparse.Epsilon
		if symbol < w.Edge() {
			if lower = w.Pairs[symbol].Lower; w.Pairs[symbol].IsCopy() {
				continue
			}
		}
		if becoming[lower].IsEmpty() {
			lowers = append(lowers, lower)
		}
		becoming[lower] = becoming[lower].With(symbol)
	}
	if len(lowers) == 0 {
		return nil
	}
	var rows []row
	for _, lower := range lowers {
		target := "0"
		if lower != sparse.Epsilon {
			target = w.symbol(w.Unmarked[lower])
		}
		var uppers string
		if lower == sparse.Epsilon && w.deleted().needed && w.deleted().symbols.And(present).Equal(becoming[lower]) {
			uppers = w.use(w.deleted())
		} else {
			uppers = w.bracketed(w.cover(becoming[lower], present, w.own, false))
		}
		rows = append(rows, row{text: uppers + " -> " + target})
	}
	return []Step{w.lastStep(rows, slices.ContainsFunc(slices.Collect(present.All()), w.IsMark))}
}

// lastStep returns the step that gives symbols their surface forms.
func (w *writer) lastStep(rows []row, hasMarks bool) Step {
	name, comment := "Defaults", "Each symbol that no rule has touched takes its default."
	if hasMarks {
		name, comment = "SpellOut", "Each mark becomes its surface symbol, and each symbol that no rule has touched takes its default."
	}
	return w.step(name, comment, separated(rows, " ,")...)
}
