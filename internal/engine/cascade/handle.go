package cascade

import (
	"runtime"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
)

// A Handle hides a relation from the users of the public packages.
type Handle struct {
	relation *Relation
	// idle keeps runners with all that they have built, which a sync.Pool would drop at each collection.
	idle chan *Runner
}

// Wrap returns the handle of r.
func Wrap(r *Relation) *Handle { return &Handle{r, make(chan *Runner, runtime.GOMAXPROCS(0))} }

// Open returns the relation of a handle.
func Open(h *Handle) *Relation { return h.relation }

// WithRunner lends use a runner of the handle's relation, which no other goroutine has.
func WithRunner(b *budget.Budget, h *Handle, use func(*Runner)) {
	var runner *Runner
	select {
	case runner = <-h.idle:
	default:
		runner = h.relation.Runner()
	}
	if use(runner); b.Err() != nil {
		return
	}
	select {
	case h.idle <- runner:
	default:
	}
}
