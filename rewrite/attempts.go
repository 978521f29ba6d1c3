package rewrite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// best returns the best script that the planners find for the promise, given the draft, which may be nil.
func (m *migrator) best(ctx context.Context, drafted *candidate) (*candidate, error) {
	if drafted != nil {
		return m.lighter(ctx, drafted), nil
	}
	return m.constructed(ctx)
}

// noWorse returns the best script for the promise, or that for all words unless the other is as light and as short.
// The search is not exhaustive, so asking for only a little less can end in more.
func (m *migrator) noWorse(ctx context.Context, own *candidate) (*candidate, error) {
	if m.Plain == (m.Lexicon != nil) {
		return m.best(ctx, own)
	}
	if own != nil && m.hurry.isDue() {
		return own, nil
	}
	whole, err := m.withoutLexicon(false)
	if err != nil {
		return nil, err
	}
	other, err := whole.best(ctx, whole.drafted(ctx))
	if own != nil && errors.Is(err, fst.ErrBudget) {
		return own, nil
	}
	if err != nil {
		return nil, err
	}
	if own != nil && (other.proof.Verdict != equiv.Equivalent || m.burden(own) <= m.burden(other) && emit.Size(own.Body) <= emit.Size(other.Body)) {
		return own, nil
	}
	// The verdict must name the promise that was asked for. What holds for all words holds for those with an output.
	if m.compiled, m.cutShort = whole.compiled, whole.cutShort; m.Plain && other.proof.Verdict == equiv.Equivalent {
		other.proof.Domain, other.gainsNothing = equiv.Left, true
		return other, nil
	}
	other.filters = nil
	return other, m.prove(ctx, other)
}

// mostDrafts is how often a draft is refuted and mended before the exact construction takes over.
const mostDrafts = 24

// drafted returns a proved script from the optimistic planner, or nil.
func (m *migrator) drafted(ctx context.Context) *candidate {
	options := draft.Options{Inputs: m.inputs, Shelf: &m.shelf, Plain: m.Plain, ByProcess: m.hasProcesses(), Hurried: m.hurry.isDue}
	c := m.draftedWith(ctx, options)
	if c == nil && m.cutShort == nil && slices.ContainsFunc(m.compiled.Halves, func(h *twolc.Half) bool { return len(h.Yields) > 0 }) {
		options.Excepting = true
		return m.draftedWith(ctx, options)
	}
	return c
}

func (m *migrator) draftedWith(ctx context.Context, options draft.Options) *candidate {
	b := budget.New(ctx)
	planner, ok := draft.New(b, m.compiled, options)
	defer func() { m.cutShort = cmp.Or(m.cutShort, b.Err()) }()
	// Without a lexicon, a plain script can take very long to prove, and the script for all words keeps the promise too.
	hasty := m.Plain && m.Lexicon == nil
	for round := 0; ok && round < mostDrafts; round++ {
		d := planner.Draft()
		if d == nil {
			return nil
		}
		c, err := m.written(b, d)
		if err != nil {
			return nil
		}
		var objections [2][][]sparse.Pair
		c.proof, objections = equiv.CheckOrObject(ctx, engine.Key{}, &m.shelf, m.reference, c.read.Relation(), m.scope(), hasty)
		// Objections that teach nothing may be only about alignment.
		if ok = planner.Learn(objections[0], objections[1]); !ok && !hasty && len(objections[0])+len(objections[1]) > 0 {
			c.proof = equiv.Check(ctx, m.reference, c.read.Relation(), m.scope())
		}
		if c.proof.Verdict == equiv.Equivalent {
			d, c = m.revised(b, d, c)
			return m.withoutIdleFilter(b, d, c)
		}
		ok = ok || !hasty && planner.Abandon()
	}
	return nil
}

// written returns the script of a draft, read back but not yet proved.
func (m *migrator) written(b *budget.Budget, d *draft.Draft) (c *candidate, err error) {
	c = &candidate{fates: draftFates{d, m.MigrateOptions}}
	if c.Script, err = emit.WriteDraft(b, d, m.writing(c.fates)); err == nil {
		err = m.readBack(b.Context(), c)
	}
	return c, err
}

// withoutIdleFilter returns the proved script of a draft, or one without its last filter if no word needs that.
func (m *migrator) withoutIdleFilter(b *budget.Budget, d *draft.Draft, c *candidate) *candidate {
	if !m.explainFilters(b.Context(), c) {
		return c
	}
	open := *d
	open.Rejected = dfa.Set{}
	if other, err := m.written(b, &open); err == nil {
		if other.proof = equiv.Check(b.Context(), m.reference, other.read.Relation(), m.scope()); other.proof.Verdict == equiv.Equivalent {
			return other
		}
	}
	return c
}

// mostRulesCompared is the largest grammar for which both planners run. The exact one is slow on
// larger ones and loses there, but has moves of its own, such as one insertion for a chain of them.
const mostRulesCompared = 12

// lighter returns a proved script of the exact construction if that adds less than a draft does, and else the draft.
func (m *migrator) lighter(ctx context.Context, drafted *candidate) *candidate {
	// The exact construction would put the slips of tables back into their rules.
	hasSlips := slices.ContainsFunc(drafted.Steps, func(step emit.Step) bool { return step.Slip })
	if m.burden(drafted) == 0 || len(m.compiled.Rules) > mostRulesCompared || hasSlips {
		return drafted
	}
	if c, err := m.construct(ctx, plan.Polished); err == nil && c.proof.Verdict == equiv.Equivalent && m.burden(c) < m.burden(drafted) {
		return c
	}
	return drafted
}

// burden counts what a script has that the grammar did not ask for.
func (m *migrator) burden(c *candidate) int {
	burden, filters := len(c.Marks)+len(c.Guesses), 0
	for _, step := range c.Steps {
		if burden += step.Blind; step.Filters {
			filters++
		}
	}
	for _, rule := range m.compiled.Rules {
		if rule.Arrow == syntax.Excludes {
			filters--
		}
	}
	return burden + max(filters, 0)
}

// constructed returns the best script of the exact construction that can be proved, or else the best that is not refuted.
func (m *migrator) constructed(ctx context.Context) (best *candidate, _ error) {
	for ambition := plan.Polished; ambition >= plan.Floor; ambition-- {
		c, err := m.construct(ctx, ambition)
		switch {
		case err != nil && ambition == plan.Floor && best == nil:
			return nil, err
		case err != nil:
			continue
		case c.proof.Verdict == equiv.Equivalent:
			return c, nil
		case best == nil || best.proof.Verdict == equiv.Different:
			best = c
		}
		if ctx.Err() != nil && best.proof.Verdict == equiv.Undecided {
			break
		}
	}
	return best, nil
}

// mostArcsConstructed is the largest lexicon that the exact construction simplifies for. It composes one for each filter.
const mostArcsConstructed = 1_000_000

// construct returns a script of the exact construction with its verdict. That of the floor is made whatever the limits, unless there is a spare.
func (m *migrator) construct(ctx context.Context, ambition plan.Ambition) (*candidate, error) {
	b := budget.New(ctx)
	if ambition == plan.Floor && !m.hurry.hasSpare.Load() {
		b = budget.New(budget.WithLimits(context.WithoutCancel(ctx), budget.Limits{}))
	}
	return m.constructWithin(ctx, b, ambition)
}

var errHasTable = errors.New("the exact construction cannot follow a table")

func (m *migrator) constructWithin(ctx context.Context, b *budget.Budget, ambition plan.Ambition) (*candidate, error) {
	if slices.ContainsFunc(m.compiled.Rules, (*twolc.Rule).IsTable) {
		return nil, errHasTable
	}
	inputs := m.inputs
	if inputs != nil && inputs.Size() > mostArcsConstructed {
		inputs = nil
	}
	exact := plan.Make(b, m.compiled, inputs, ambition)
	if err := b.Err(); err != nil {
		return nil, err
	}
	c := &candidate{fates: planFates{exact, inputs != nil}}
	if c.Script = emit.Write(exact, m.writing(c.fates)); b.Err() != nil {
		return nil, b.Err()
	}
	return c, m.prove(ctx, c)
}

// readBack compiles the body of a script. The header that is put before it is only comments.
func (m *migrator) readBack(ctx context.Context, c *candidate) (err error) {
	read := func() {
		c.read, err = Compile(ctx, source.New("the script", m.header(equiv.Result{Verdict: equiv.Different})+c.Body), Options{})
	}
	if read(); err != nil {
		return err
	}
	if refusal := m.refusal(c.read); refusal != "" {
		c.Body += refusal
		read()
	}
	return err
}

// prove reads a script back and gives it its verdict.
func (m *migrator) prove(ctx context.Context, c *candidate) error {
	switch err := m.readBack(ctx, c); {
	case errors.Is(err, fst.ErrBudget):
		c.proof = equiv.Result{Verdict: equiv.Undecided, Covered: "nothing", Stopped: "reading the script back: " + err.Error()}
	case err != nil:
		return fmt.Errorf("the script does not read back, which is a fault of twol2rx: %w", err)
	default:
		c.proof = equiv.Check(ctx, m.reference, c.read.Relation(), m.scope())
	}
	return nil
}
