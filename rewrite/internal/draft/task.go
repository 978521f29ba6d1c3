package draft

import (
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A task is what one rule demands of some pairs that share their sites.
type task struct {
	*source
	index int
	// heads are the letters that it makes. A task that only rejects words has none.
	heads             dfa.Set
	optional, inserts bool
	// clauses are its sites, over pairs. They are united.
	clauses []plan.Sites
	// contexts counts theirs, as a peer would meet them.
	contexts int
	// truth is the condition of the clauses on finished words, and neighbours are those of its places.
	truth      *dfa.DFA
	neighbours regex.Neighbours
	// pieces, unless nil, are those of truth.
	pieces *pieces
	// forbids are the letters that may not stand where truth holds, and watched those of them that the script must catch there.
	forbids, watched dfa.Set
	// deferred are the watched letters that it may fail to change. A remainder catches them later.
	deferred dfa.Set
	// ceded are the letters that an optional task must leave to the other rule that makes their pair.
	ceded dfa.Set
	// own are the constraints of the theory that it enforces.
	own dfa.Set
	// samples are places where some way of writing it went wrong.
	samples []*sample
	// kept counts those that it has been given, forgotten or not, and sampled has all their letters.
	kept    int
	sampled dfa.Set
	// tests are its clauses as patterns, and atoms those of the rule's that they have.
	tests []test
	atoms dfa.Set
	alibi alibi
	// remainders are its tasks for the watched letters that are made beside it, by those letters.
	remainders map[string]*task
	// lenient is its version with the default deferred, once that is made.
	lenient *task
}

func (t *task) fillsGaps() bool { return t.inserts && !t.optional && !t.heads.IsEmpty() }

// A sample is a place in a word: a letter, or the gap before it.
type sample struct {
	word []int
	at   int
	gap  bool
	// again means that an insertion is due in the gap although one stands beside it. Only a step that meets its own guesses can see that.
	again bool
	// doubt is 0 if the grammar has the word, and else how many states were spent in vain on finding one that it has.
	doubt int
	// letters are those of the word, and holds is what the truth of its task says of a letter's place. Both are set when the task keeps it.
	letters dfa.Set
	holds   bool
}

// around returns the letters before and after the place.
func (x *sample) around() (before, after []int) {
	if x.gap {
		return x.word[:x.at], x.word[x.at:]
	}
	return x.word[:x.at], x.word[x.at+1:]
}

// keep gives a task a sample.
func (p *problem) keep(t *task, x *sample) {
	x = p.judged(t, x)
	t.samples, t.kept, t.sampled = append(t.samples, x), t.kept+1, t.sampled.Or(x.letters)
}

func (p *problem) judged(t *task, x *sample) *sample {
	own := *x
	own.letters, own.holds = dfa.SetOf(x.word...), !x.gap && p.words.Holds(t.truth, x.word[:x.at], x.word[x.at+1:])
	return &own
}

// A source is a rule of the grammar, or free variation if Rule is nil. Its tasks share their atoms.
type source struct {
	*twolc.Rule
	patterns
	tasks []*task
	// awaited are the letters that it has had to wait for.
	awaited dfa.Set
	// natural takes each symbol for the pair that it is named after.
	natural reading
}
