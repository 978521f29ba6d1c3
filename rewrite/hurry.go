package rewrite

import (
	"context"
	"strings"
	"sync/atomic"
	"time"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
)

// searchShare is the part of the time to a deadline after which no better layout is looked for. Writing and proving may take as long again.
const searchShare = 3

// A hurry says when a search should make do with what it has. Without a deadline that is never, so the script does not depend on the clock.
type hurry struct {
	from time.Time
	felt atomic.Bool
	// hasSpare is set once the floor has been proved beside the search.
	hasSpare atomic.Bool
}

func newHurry(ctx context.Context) *hurry {
	h := new(hurry)
	if deadline, ok := ctx.Deadline(); ok {
		h.from = time.Now().Add(time.Until(deadline) / searchShare)
	}
	return h
}

func (h *hurry) isDue() bool {
	if !h.from.IsZero() && time.Now().After(h.from) {
		h.felt.Store(true)
	}
	return h.felt.Load()
}

// shortfall says what a larger budget would have bought for a script that is proved, or "".
func (m *migrator) shortfall(ctx context.Context) string {
	var losses []string
	if m.setAside != nil {
		losses = append(losses, "the lexicon was set aside, and a script for its words alone is likely to be shorter: "+m.setAside.Error())
	}
	switch ended := budget.New(ctx).Err(); {
	case m.cutShort != nil:
		losses = append(losses, endedEarly(m.cutShort))
	case m.hurry.felt.Load():
		losses = append(losses, "the search stopped early to leave time for the proof, and may find fewer marks and guesses (--timeout allows more)")
	case ended != nil:
		losses = append(losses, "the work ended after the proof, so example words may be missing: "+ended.Error())
	}
	return strings.Join(losses, "; ")
}

func endedEarly(cause error) string {
	return "the search for a plain script ended early, and with more the script is likely to be shorter: " + cause.Error()
}
