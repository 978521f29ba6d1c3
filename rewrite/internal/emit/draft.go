package emit

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A drafter writes a draft.
type drafter struct {
	*writer
	draft  *draft.Draft
	budget *budget.Budget
	forms  forms
	blocks []*ruleBlock
	// helpers are the definitions of what several contexts share.
	helpers []*helper
	// unwritten are the marks that no step so far writes, and spelled the symbols that some step has an arc for.
	unwritten, spelled dfa.Set
}

// ErrTooManyExceptions means that the exceptions of a rule do not fit into its contexts.
var ErrTooManyExceptions = errors.New("a rule has too many exceptions for a replace rule")

// WriteDraft returns the script for a draft.
func WriteDraft(b *budget.Budget, source *draft.Draft, options Options) (Script, error) {
	d := &drafter{writer: blankWriter(&plan.Plan{Tape: source.Tape}, options), draft: source, budget: b, forms: forms{}}
	d.symbolsOf = source.Natural
	d.nameMarks()
	d.readNames()
	d.widenOwnSets()
	for _, step := range source.Steps {
		block, ok := d.block(step)
		if !ok {
			return Script{}, ErrTooManyExceptions
		}
		if len(block.sections) > 0 {
			d.blocks = append(d.blocks, block)
		}
	}
	d.nameDefinitions()
	d.nameRepeats()
	steps := slices.Concat(d.respelling(), d.firstSteps())
	for _, block := range d.blocks {
		steps = append(steps, d.blockStep(block))
	}
	steps = append(steps, d.lastSteps()...)
	script := Script{Body: d.assemble(steps), Steps: steps, Suspects: source.Suspects}
	for _, m := range source.Marks {
		switch invention := (Invention{Symbol: unquoted(d.spelling(m.Symbol)), Watcher: m.Watcher, Input: m.Input}); {
		case d.unwritten.Has(m.Symbol):
		case m.Guess:
			script.Guesses = append(script.Guesses, invention)
		default:
			script.Marks = append(script.Marks, invention)
		}
	}
	if !d.unwritten.Has(source.Clash) {
		script.Marks = append(script.Marks, Invention{Symbol: unquoted(d.spelling(source.Clash)), Rejects: true})
	}
	return script, b.Err()
}

func (d *drafter) nameMarks() {
	d.unwritten = dfa.SetOf(d.draft.Clash)
	d.spellings[d.draft.Clash] = d.mark("…", "clash")
	for _, m := range d.draft.Marks {
		var sides [2][]string
		for pair := range m.Pairs.All() {
			sides[0], sides[1] = append(sides[0], sparse.Show(d.Pairs[pair].Upper)), append(sides[1], sparse.Show(d.Pairs[pair].Lower))
		}
		lower := d.classOf(sides[1])
		if m.Guess {
			lower += "?"
		}
		d.spellings[m.Symbol], d.unwritten = d.mark(d.classOf(sides[0]), lower), d.unwritten.With(m.Symbol)
	}
	for _, step := range d.draft.Steps {
		d.ever = d.ever.Or(step.Present[regex.Left]).Or(step.Present[regex.Right])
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

func (d *drafter) firstSteps() (steps []Step) {
	refused := d.draft.Refused
	for symbol := range refused.All() {
		if d.options.Respelled[d.Text(symbol)] != nil {
			refused, d.spelled = refused.Without(symbol), d.spelled.With(symbol)
		}
	}
	if d.spelled = d.spelled.Or(refused).Or(d.Unseen); !refused.IsEmpty() {
		steps = append(steps, d.filterStep("NoSurfaceInput", "The alphabet has these symbols only on the surface side, so a word that holds one has no output.",
			row{text: "~$" + d.list(refused)}))
	}
	if !d.Unseen.IsEmpty() {
		steps = append(steps, d.step("DropDiacritics", "No rule sees these diacritics.", row{text: d.list(d.Unseen) + " -> 0"}))
	}
	return steps
}

func (d *drafter) lastSteps() (steps []Step) {
	if rejected := d.draft.Rejected.Minus(d.unwritten); !rejected.IsEmpty() {
		var reasons []string
		for _, reason := range []struct {
			symbols dfa.Set
			text    string
		}{
			{dfa.SetOf(d.draft.Clash), "a rule has found a clash"},
			{dfa.Below(d.Space.Here).Minus(dfa.Below(d.draft.Clash + 1)), "no rule has confirmed a guess"},
			{d.StandIns(true), "no rule has applied to a symbol that has no default"},
		} {
			if rejected.Meets(reason.symbols) {
				reasons = append(reasons, reason.text)
			}
		}
		d.spelled = d.spelled.Or(rejected)
		steps = append(steps, d.filterStep("Reject", "A filter: a word has no output if "+strings.Join(reasons, ", or if ")+".", row{text: "~$" + d.list(rejected)}))
	}
	rows, name, comment := d.defaults(), "Defaults", "Each symbol that no rule has touched takes its default."
	if slices.ContainsFunc(d.draft.Marks, func(m *draft.Mark) bool { return !m.Guess }) {
		name, comment = "SpellOut", "Each mark becomes its surface symbol, and each symbol that no rule has touched takes its default."
	}
	for i, symbol := range d.unspelled() {
		if rows = append(rows, row{text: d.symbol(symbol) + " -> " + d.symbol(symbol)}); i == 0 {
			rows[len(rows)-1].comment = "# No rule names these symbols. Here they keep in one piece when a word is split."
		}
	}
	if len(rows) > 0 {
		steps = append(steps, d.step(name, comment, separated(rows, " ,")...))
	}
	return steps
}

// defaults returns the replacements of the last step, one for each result or choice of results.
func (d *drafter) defaults() (rows []row) {
	var symbols dfa.Set
	results := map[int][]string{}
	for _, c := range d.draft.Defaults {
		if from := c.From[0]; !d.unwritten.Has(from) {
			symbols, results[from] = symbols.With(from), append(results[from], d.symbols(c.To, "0"))
		}
	}
	d.spelled = d.spelled.Or(symbols)
	present := d.ever.Minus(d.unwritten).Minus(d.draft.Rejected)
	for !symbols.IsEmpty() {
		result, vocabulary := results[symbols.First()], d.own
		alike := dfa.SetWhere(d.Space.Here, func(symbol int) bool { return slices.Equal(results[symbol], result) })
		if d.deleted().needed {
			vocabulary = append(slices.Clip(vocabulary), d.deleted())
		}
		rows, symbols = append(rows, row{text: d.bracketed(d.cover(alike, present, vocabulary, true)) + " -> " + choice(result)}), symbols.Minus(alike)
	}
	return rows
}

// unspelled returns the symbols of several characters that the script would not know, and so not find in a word.
func (d *drafter) unspelled() (symbols []int) {
	for _, text := range sparse.SymbolsOf(d.Pairs) {
		if symbol := d.Unmarked[text]; cascade.IsLong(text) && !d.spelled.Has(symbol) && !d.StandIns(false).Has(symbol) {
			symbols = append(symbols, symbol)
		}
	}
	return symbols
}

// symbols spells a string, or else writes nothing in the given way.
func (d *drafter) symbols(symbols []int, nothing string) string {
	texts := make([]string, len(symbols))
	for i, symbol := range symbols {
		if texts[i] = nothing; symbol != dfa.Skip {
			texts[i], d.spelled = d.symbol(symbol), d.spelled.With(symbol)
		}
	}
	return strings.Join(texts, " ")
}

func (d *drafter) assemble(steps []Step) string {
	d.ever = d.ever.Minus(d.unwritten)
	definitions := d.defineSetDefinitions()
	derived := d.defineDerived()
	own := d.defineNeededSets()

	var text paragraphs
	text.add(d.markLegend())
	text.add(d.ontoPreamble()...)
	text.add(d.notes.take(preamble)...)
	text.section("Notes on the alphabet", d.notes.take(alphabet))
	text.section("Sets", own)
	text.section("Sets by what their members start or end up as", derived)
	text.section("Definitions", append(definitions, d.defineHelpers(nil)...))
	if len(text) > 0 && len(steps) > 0 {
		text.heading("Rules, in the order in which they apply")
	}
	var chain []string
	for _, step := range steps {
		text.add(append(step.comments, step.Text)...)
		chain = append(chain, step.Name)
	}
	d.listDropped(&text, steps, d.options.WhyDropped)
	var rest []string
	for _, owner := range slices.Sorted(maps.Keys(d.notes)) {
		rest = append(rest, d.notes[owner]...)
	}
	text.section("Notes on what the script does without", rest)
	text.add(d.ending(chain)...)
	return strings.Join(text, "\n\n") + "\n"
}

// defineSetDefinitions returns those definitions of the grammar that are sets of symbols, and are used.
func (d *drafter) defineSetDefinitions() (lines []string) {
	for _, definition := range slices.Backward(d.ordered) {
		if definition.used {
			s := d.scope(d.ever, dfa.Set{}, definition.vocabulary[1:])
			lines = slices.Concat(d.notes.take(definition.From), []string{define(definition.name, row{text: s.text(s.restrict(definition.body), loose, unknown)})}, lines)
		}
	}
	return lines
}

// widenOwnSets lets each set of the grammar stand for what most rules mean by it: X, X: or :X.
func (d *drafter) widenOwnSets() {
	uses := map[*namedSet]int{}
	for _, rule := range d.Rules {
		for _, set := range d.vocabulary([]*twolc.Rule{rule}) {
			uses[set]++
		}
	}
	for i, own := range d.own {
		name, open := syntax.Symbol{Text: d.Sets[i].Name}, syntax.Symbol{Kind: syntax.Any}
		var usual *namedSet
		for role, pair := range [][2]syntax.Symbol{{name, name}, {open, name}, {name, open}} {
			if sets := d.setsFor(pair[0], pair[1]); uses[sets[len(sets)-1]] > uses[usual] {
				usual, own.remark = sets[len(sets)-1], []string{"# " + [3]string{"As " + name.Text, "As :" + name.Text, "As " + name.Text + ":"}[role] + " in the grammar. " + setRoles[role]}
			}
		}
		if usual == nil || usual.symbols.And(d.ever).Equal(own.symbols.And(d.ever)) {
			own.remark = nil
		} else {
			own.symbols = usual.symbols.And(d.ever).Or(own.symbols.Minus(d.ever))
		}
		if usual != nil {
			usual.alias = own
		}
	}
}

var setRoles = [3]string{"Whatever starts and ends up as one of its letters.", "Whatever ends up as one of its letters.", "Whatever starts as one of its letters."}

// defineNeededSets returns the sets of the grammar that the script uses.
func (d *drafter) defineNeededSets() (lines []string) {
	for i, set := range slices.Backward(d.own) {
		if set.needed {
			text, _ := d.write(d.cover(set.symbols.Minus(d.unwritten), dfa.Below(d.Space.Here).Minus(d.unwritten), set.parts, false))
			lines = slices.Concat(d.notes.take(d.Sets[i].From), set.remark, []string{define(set.name, row{text: text})}, lines)
		}
	}
	return lines
}

func (d *drafter) markLegend() string {
	var sentences []string
	for _, guess := range []bool{false, true} {
		at := slices.IndexFunc(d.draft.Marks, func(m *draft.Mark) bool { return m.Guess == guess && !d.unwritten.Has(m.Symbol) })
		switch {
		case at < 0:
		case guess:
			sentences = append(sentences, "A symbol such as "+d.spelling(d.draft.Marks[at].Symbol)+" is a guess at a change, which its rule later confirms or rejects.")
		default:
			sentences = append(sentences, "A symbol such as "+d.spelling(d.draft.Marks[at].Symbol)+" is a mark: a change that keeps both its sides until the last step, for later rules to see.")
		}
	}
	if sentences == nil {
		return ""
	}
	return Remark(strings.Join(sentences, " "))
}
