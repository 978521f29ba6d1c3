package rewrite

import (
	"context"
	"slices"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
)

func (m *migrator) inventions(all []emit.Invention, filters []Addition) (additions []Addition) {
	for _, invention := range all {
		addition := Addition{Name: invention.Symbol, Word: emit.Typed(invention.Input)}
		for i, output := range invention.Outputs {
			addition.TwoOutputs[i] = emit.Typed(output)
		}
		if invention.Watcher != nil {
			addition.NeededBy = new(m.compiled.Origin(invention.Watcher))
		}
		// The filters at the start of a script come before any such symbol, so the last one counts.
		for _, filter := range filters {
			if invention.Rejects && filter.Word != "" {
				addition.Word = filter.Word
			}
		}
		additions = append(additions, addition)
	}
	return additions
}

// mostLeftOut is how many filters a large grammar's script is checked without. Each costs a proof, and the fallback may have dozens.
const mostLeftOut = 2

// explainFilters gives each filter of a script a word that needs it. It reports whether one is proved to have none.
func (m *migrator) explainFilters(ctx context.Context, c *candidate) (idle bool) {
	c.filters = m.filtersAtWork(ctx, c)
	tried := 0
	for i, filter := range c.filters {
		if filter.Word != "" || c.proof.Verdict != equiv.Equivalent {
			continue
		}
		if tried++; tried > mostLeftOut && len(m.compiled.Rules) > mostRulesCompared {
			break
		}
		whole := c.read.Relation().Cascade(engine.Key{})
		others := slices.DeleteFunc(slices.Clone(whole.Stages), func(stage *cascade.Stage) bool { return stage.Origin.Name == filter.Name })
		if len(others) == 0 {
			continue
		}
		switch result := equiv.Check(ctx, m.reference, fst.FromCascade(whole.With(others)), m.scope()); result.Verdict {
		case equiv.Different:
			c.filters[i].Word = result.Counterexamples[0].Input
		case equiv.Equivalent:
			idle = true
		case equiv.Undecided:
		}
	}
	return idle
}

// filtersAtWork returns the steps that only reject words, each with the shortest suspect that it has work on.
func (m *migrator) filtersAtWork(ctx context.Context, c *candidate) (additions []Addition) {
	for _, step := range c.Steps {
		if step.Filters {
			additions = append(additions, Addition{Name: step.Name})
			if len(step.Rules) > 0 {
				additions[len(additions)-1].NeededBy = new(m.compiled.Origin(step.Rules[0]))
			}
		}
	}
	if c.read == nil || additions == nil {
		return additions
	}
	b, script, missing := budget.New(ctx), c.read.Relation().Cascade(engine.Key{}), len(additions)
	machines := make([]*cascade.Machine, len(script.Stages))
	for i, stage := range script.Stages {
		machines[i] = cascade.NewMachine(stage, script.Symbols)
	}
	for _, input := range m.suspects(b, c) {
		before := cascade.Line(input)
		for i := 0; i < len(machines) && missing > 0 && b.Err() == nil; i++ {
			after := cascade.Lower(b, machines[i].Compose(b, before, nil))
			at := slices.IndexFunc(additions, func(a Addition) bool { return a.Name == script.Stages[i].Origin.Name && a.Word == "" })
			if at >= 0 && len(input) > 0 {
				if _, rejects := sparse.Beyond(b, before, after); rejects && b.Err() == nil {
					additions[at].Word, missing = emit.Typed(input), missing-1
				}
			}
			before = after
		}
	}
	return additions
}

// mostSuspects is how many inputs are run through a script to see its filters at work.
const mostSuspects = 200

// suspects returns inputs that are likely to need a filter, the shortest first. With a lexicon, all are its words.
func (m *migrator) suspects(b *budget.Budget, c *candidate) [][]string {
	suspects := slices.Clone(c.Suspects)
	if m.inputs != nil {
		words := cascade.NewMachine(cascade.SparseStage(m.inputs, cascade.Rule{}), sparse.SymbolsOf(m.inputs.Pairs))
		suspects = slices.DeleteFunc(suspects, func(input []string) bool { return words.Paths(b, cascade.Line(input)).IsEmpty() })
	}
	if m.inputs != nil && !m.Plain {
		grammar := m.compiled.Relation()
		paths := m.shelf.Composed(b, grammar.Stages[0], grammar.Symbols, m.inputs)
		suspects = append(suspects, paths.Unread(b, m.inputs, mostSuspects)...)
	}
	slices.SortStableFunc(suspects, func(x, y []string) int { return len(x) - len(y) })
	return suspects[:min(len(suspects), mostSuspects)]
}
