package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// version returns a task with the sites and samples of t, which makes and watches nothing yet.
func (t *task) version() *task {
	return &task{
		source: t.source, index: t.index, clauses: t.clauses, tests: t.tests, atoms: t.atoms, contexts: t.contexts,
		truth: t.truth, pieces: t.pieces, forbids: t.forbids, own: t.own, samples: slices.Clone(t.samples), sampled: t.sampled,
	}
}

// remainder returns the task of catching some of the letters that t watches.
func (t *task) remainder(letters dfa.Set) *task {
	if t.remainders == nil {
		t.remainders = map[string]*task{}
	}
	if t.remainders[letters.Key()] == nil {
		rest := t.version()
		rest.watched, rest.samples = letters, slices.DeleteFunc(rest.samples, func(x *sample) bool { return x.gap })
		t.remainders[letters.Key()] = rest
	}
	return t.remainders[letters.Key()]
}

// leaves returns the letters that a task watches but cannot catch in a step that makes some.
func (t *task) leaves(made dfa.Set) dfa.Set { return t.watched.And(made).Or(t.deferred) }

// relented returns the version of a task that need not apply in a word that it would block, or else the task.
//
// A rule that waits for itself on both sides often does so only in such words. Checking for them afterwards spares a guess for each of its pairs.
func (p *problem) relented(t *task) *task {
	if t.optional || t.inserts || t.heads.IsEmpty() {
		return t
	}
	if t.lenient == nil {
		t.lenient = t.version()
		t.lenient.heads = t.heads
		for head := range t.heads.All() {
			if letter := p.defaultFor(head); t.forbids.Has(letter) {
				t.lenient.deferred = t.lenient.deferred.With(letter)
			}
		}
	}
	t.lenient.watched = t.lenient.watched.Or(t.watched)
	return t.lenient
}
