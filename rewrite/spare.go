package rewrite

import (
	"context"
	"time"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// spareShare is the last part of the time to a deadline, in which a spare script is made. Earlier it would slow most searches for nothing.
const spareShare = 3

// startSpare has something that is quick to prove made beside the search when a deadline is near, since a search
// that is cut off leaves no time for that. Prove returns nil unless it has a proof, and so does stop.
func startSpare[T any](ctx context.Context, prove func(context.Context) *T) (stop func() *T) {
	deadline, ok := ctx.Deadline()
	if !ok {
		return func() *T { return nil }
	}
	ctx, cancel := context.WithCancel(budget.WithProgress(ctx, nil))
	proved, left := make(chan *T, 1), time.Until(deadline)
	timer := time.AfterFunc(left-left/spareShare, func() { proved <- prove(ctx) })
	return func() *T {
		if cancel(); timer.Stop() {
			return nil
		}
		return <-proved
	}
}

// startFloor makes the floor of the exact construction a spare, and returns its maker.
func (m *migrator) startFloor(ctx context.Context) (maker *migrator, stop func() *candidate) {
	maker = m.twin(m.MigrateOptions)
	maker.inputs, maker.setAside = m.inputs, m.setAside
	return maker, startSpare(ctx, func(ctx context.Context) *candidate {
		c, err := maker.constructWithin(ctx, budget.New(ctx), plan.Floor)
		if err != nil || c.proof.Verdict != equiv.Equivalent {
			return nil
		}
		m.hurry.hasSpare.Store(true)
		return c
	})
}

// provedByWalks is the spare for tables, whose rules may take longer to recover than there is time.
func (m *migrator) provedByWalks(ctx context.Context) *Migration {
	if migration, err := m.byWalks(ctx); err == nil && migration.Proof.Verdict == equiv.Equivalent {
		return migration
	}
	return nil
}
