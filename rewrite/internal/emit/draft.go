package emit

import (
	"errors"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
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
	// walkSets and stateMarks are what the filters that follow tables are written with.
	walkSets   []string
	stateMarks []Invention
}

// errTooManyExceptions means that the exceptions of a rule do not fit into its contexts.
var errTooManyExceptions = errors.New("a rule has too many exceptions for a replace rule")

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
			return Script{}, errTooManyExceptions
		}
		if len(block.sections) > 0 {
			d.blocks = append(d.blocks, block)
		}
	}
	d.nameDefinitions()
	d.nameRepeats()
	d.spelled = d.spelled.Or(source.Refused).Or(d.Unseen)
	steps := slices.Concat(d.gate(), d.respelling(), d.opening(source.Refused))
	for _, block := range d.blocks {
		steps = append(steps, d.blockStep(block))
	}
	steps = slices.Concat(steps, d.rejection(), d.sieveSteps(), d.spellingOut())
	script := Script{Body: d.assemble(steps), Steps: steps, Suspects: source.Suspects}
	for _, m := range source.Marks {
		switch invention := (Invention{Symbol: unquoted(d.spelling(m.Symbol)), Watcher: m.Watcher, Input: m.Input, Outputs: m.Outputs}); {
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
	script.Marks = slices.Concat(script.Marks, d.stateMarks, d.centreInvention())
	return script, b.Err()
}

// rejection returns the step that drops the words in which a symbol is left that may not be, if there is any.
func (d *drafter) rejection() []Step {
	rejected := d.draft.Rejected.Minus(d.unwritten)
	if rejected.IsEmpty() {
		return nil
	}
	var reasons []string
	for _, reason := range []struct {
		symbols dfa.Set
		text    string
	}{
		{dfa.SetOf(d.draft.Clash), "a rule has found a clash"},
		{d.draft.Invented(true), "no rule has confirmed a guess"},
		{d.draft.Invented(false), "no rule has said what a mark becomes"},
		{d.StandIns(true), "no rule has applied to a symbol that has no default"},
	} {
		if rejected.Meets(reason.symbols) {
			reasons = append(reasons, reason.text)
		}
	}
	d.spelled = d.spelled.Or(rejected)
	symbols := d.bracketed(d.cover(rejected, d.ever.Or(d.draft.Last).Or(rejected), d.guessedDeletions(), false))
	return []Step{d.filterStep("Reject", "A filter: a word has no output if "+strings.Join(reasons, ", or if ")+".", row{text: "~$" + symbols})}
}

// spellingOut returns the last step, unless it would have nothing to do.
func (d *drafter) spellingOut() []Step {
	rows := d.defaults()
	for i, symbol := range d.unspelled() {
		if rows = append(rows, row{text: d.symbol(symbol) + " -> " + d.symbol(symbol)}); i == 0 {
			rows[len(rows)-1].comment = "# No rule names these symbols. Here they keep in one piece when a word is split."
		}
	}
	if len(rows) == 0 {
		return nil
	}
	return []Step{d.lastStep(rows, slices.ContainsFunc(d.draft.Marks, func(m *draft.Mark) bool { return !m.Guess }))}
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
	present := d.ever.Or(d.draft.Last).Minus(d.unwritten).Minus(d.draft.Rejected)
	for !symbols.IsEmpty() {
		result := results[symbols.First()]
		alike := dfa.SetWhere(d.Space.Here, func(symbol int) bool { return slices.Equal(results[symbol], result) })
		list := d.cover(alike, present, d.own, false)
		if d.namesDeleted() && slices.Equal(result, []string{"0"}) {
			list = d.cover(alike, present, []*namedSet{d.deleted()}, true)
		}
		rows, symbols = append(rows, row{text: d.bracketed(list) + " -> " + choice(result)}), symbols.Minus(alike)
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

// addSlips writes the steps that are there for slips, after all the rules.
func addSlips(text *paragraphs, steps []Step) {
	if !slices.ContainsFunc(steps, func(step Step) bool { return step.Slip }) {
		return
	}
	text.heading("Slips of the tables")
	text.add(Remark("In some words a table does not follow the rules above, perhaps by mistake. These steps make the script do the same. " +
		"To mend a rule, take its slips out of the chain below. With --lexicon, a slip is left out unless a word needs it."))
	for _, step := range steps {
		if step.Slip {
			text.add(append(step.comments, step.Text)...)
		}
	}
}

func (d *drafter) assemble(steps []Step) string {
	d.ever = d.ever.Minus(d.unwritten)
	definitions := d.defineDefinitions(d.ever)
	sets := d.defineSets()

	var text paragraphs
	text.add(d.legends()...)
	text.add(d.ontoPreamble()...)
	text.add(d.notes.take(preamble)...)
	text.section("Notes on the alphabet", d.notes.take(alphabet))
	text.section("Sets", sets)
	text.section("Definitions", append(definitions, d.defineHelpers(nil)...))
	text.section("Functions for filters", d.defineFunctions())
	text.section("Sets for the walks through tables", d.walkSets)
	chain := d.addSteps(&text, steps)
	addSlips(&text, steps)
	retired := d.notes.take(commentedOut)
	text.section("Notes on what the script does without", d.leftoverNotes())
	text.section("Rules that the grammar has commented out", retired)
	text.add(d.ending(chain)...)
	return strings.Join(text, "\n\n") + "\n"
}
