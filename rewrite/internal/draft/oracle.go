package draft

import (
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// What one question may cost. Past that, a word that might be an answer counts as one,
// since a script that relied on there being none would be as hard to prove.
const (
	hurriedStates  = 100
	quickStates    = 1_000
	usualStates    = 3_000
	thoroughStates = 20_000
)

// An oracle finds places in words. It is safe for concurrent use.
type oracle struct {
	*problem
	theory *solve.Theory
	// lexicon, if not nil, has all the words that count.
	lexicon *solve.Corpus
	// walks are some of those words.
	walks func() [][]int
	// alignments are the strings of letters that read one of the inputs, whatever the rules say.
	alignments func() *solve.Corpus
	// occurring are the letters that the words have.
	occurring dfa.Set
	// effort is what a question may cost at present.
	effort  int
	answers budget.Memo[question, *sample]
	demands budget.Memo[*task, []*dfa.DFA]
}

// An excuse lets a word break rules: that of a task at the place in question, and some constraints anywhere.
type excuse struct {
	*task
	anywhere dfa.Set
}

type question struct {
	places   uint64
	centres  string
	excused  *task
	anywhere string
	effort   int
}

func newOracle(p *problem, options Options) *oracle {
	o := &oracle{problem: p, occurring: p.words.All, effort: usualStates}
	if options.Inputs != nil {
		o.lexicon = p.finishedWords(options)
		o.alignments = sync.OnceValue(func() *solve.Corpus { return solve.Uncomposed(&p.stage, sparse.SymbolsOf(p.Pairs), options.Inputs) })
		const walks = 6000
		o.occurring, o.walks = o.lexicon.Occurring(), sync.OnceValue(func() [][]int { return o.lexicon.Walks(walks, longestSide-1) })
	}
	o.settleTheory()
	return o
}

// settleTheory makes the theory of the stage's constraints, for words with Here before one letter or in one gap.
func (o *oracle) settleTheory() {
	old := slices.Collect(dfa.Below(len(o.pair)).All())
	old[o.words.Here] = dfa.Skip
	constraints, renaming := slices.Clone(o.stage.Constraints), dfa.NewRenaming(old)
	budget.Each(len(constraints), func(i int) { constraints[i].DFA = renaming.DFA(constraints[i].DFA) })
	o.theory = solve.New(o.stage.Pairs, constraints)
}

// find returns a letter of centres, or a gap if there are none, at one of the places of a minimal condition, or nil.
// Without a lexicon, the word may break the rules that are excused.
func (o *oracle) find(places *dfa.DFA, centres dfa.Set, excused excuse) *sample {
	if places.IsEmpty() || o.budget.Err() != nil {
		return nil
	}
	if o.lexicon != nil {
		excused = excuse{}
	}
	return o.answers.Get(question{places.Hash(), centres.Key(), excused.task, excused.anywhere.Key(), o.effort}, func() *sample {
		var found *sample
		switch possible := o.possible(places, centres, excused); {
		case possible.IsEmpty() && !centres.IsEmpty():
		case o.lexicon != nil:
			found = o.lookUp(o.lexicon.Find, places, possible)
		default:
			found = o.solve(places, possible, excused)
		}
		if found != nil && max(found.at, len(found.word)-found.at) >= longestSide {
			return nil
		}
		return found
	})
}

// possible returns the centres without those whose own rule, unless it is excused, wants other neighbours than the places have.
func (o *oracle) possible(places *dfa.DFA, centres dfa.Set, excused excuse) dfa.Set {
	// The solver is as quick to rule out a few.
	const fewestCentres = 8
	if centres.Len() < fewestCentres {
		return centres
	}
	neighbours, free := o.words.Neighbours(places), excused.anywhere
	if excused.task != nil {
		free = free.Or(excused.own)
	}
	var unfit []int
	for letter := range centres.All() {
		if t := o.makers[letter]; t != nil && !t.neighbours.Meets(neighbours) && !t.own.Meets(free) {
			unfit = append(unfit, letter)
		}
	}
	return centres.Minus(dfa.SetOf(unfit...))
}

func (o *oracle) solve(places *dfa.DFA, centres dfa.Set, excused excuse) *sample {
	if !centres.IsEmpty() {
		places = places.Expecting(o.words.Here, centres)
	}
	query := solve.Query{Must: []*dfa.DFA{places}, About: centres}
	if excused.task != nil {
		query.Without = excused.own.Or(excused.anywhere).Has
	}
	for {
		word, sure := o.theory.Suspect(o.budget, query, o.effort)
		if word == nil {
			return nil
		}
		x := o.sampleIn(word, centres)
		if !sure {
			x.doubt = o.effort
		}
		if excused.task == nil || len(query.Must) > 1 || !o.breaksElsewhere(excused.task, x) {
			return x
		}
		query.Must = append(query.Must, o.demands.Get(excused.task, func() []*dfa.DFA { return o.elsewhere(excused.task) })...)
	}
}

// breaksElsewhere reports whether a word breaks a task's rule at some other place than the sample's.
func (p *problem) breaksElsewhere(t *task, x *sample) bool {
	for at, letter := range x.word {
		isMade := t.heads.Has(letter)
		if (at != x.at || x.gap) && (isMade || t.forbids.Has(letter)) && p.words.Holds(t.truth, x.word[:at], x.word[at+1:]) != isMade {
			return true
		}
	}
	for at := 0; t.fillsGaps() && at <= len(x.word); at++ {
		if at != x.at && p.words.Holds(t.truth, x.word[:at], x.word[at:]) {
			return true
		}
	}
	return false
}

// elsewhere returns constraints on words with Here in them: that a task's rule is obeyed at every other place.
func (p *problem) elsewhere(t *task) []*dfa.DFA {
	b, here := p.budget, p.words.Here
	space := regex.Space{All: p.words.All.With(here), Here: len(p.pair)}
	truth := t.truth.Lift(space.Here+1, func(letter int) int {
		switch letter {
		case here:
			return dfa.Skip
		case space.Here:
			return here
		}
		return letter
	})
	anything, mark := dfa.Strings(space.All), dfa.OneOf(dfa.SetOf(here))
	marked := space.Between(b, dfa.Concat(b, anything, mark), anything)
	demands := []*dfa.DFA{space.Restrict(b, t.heads, dfa.Union(b, truth, marked))}
	if t.fillsGaps() {
		marked = dfa.Union(b, marked, space.Between(b, anything, dfa.Concat(b, mark, anything)))
		return append(demands, space.ForbidGaps(b, t.forbids, dfa.Minus(b, truth, marked)))
	}
	return append(demands, space.Forbid(b, t.forbids, dfa.Minus(b, truth, marked)))
}

// spending sets what questions may cost until the returned function is called.
func (o *oracle) spending(states int) (stop func()) {
	effort := o.effort
	o.effort = states
	return func() { o.effort = effort }
}

// findAt is find for letters, of which there may be none.
func (o *oracle) findAt(places *dfa.DFA, centres dfa.Set, excused excuse) *sample {
	if centres.IsEmpty() {
		return nil
	}
	return o.find(places, centres, excused)
}

// stumble returns a letter of centres in one of the walks at which two conditions disagree, or nil. That spares building their product.
func (o *oracle) stumble(x, y *dfa.DFA, centres dfa.Set) *sample {
	for _, word := range o.walks() {
		p, q := x.Start(), y.Start()
		for at, letter := range word {
			if centres.Has(letter) && x.Final(x.Run(x.Step(p, o.words.Here), word[at+1:])) != y.Final(y.Run(y.Step(q, o.words.Here), word[at+1:])) {
				return &sample{word: word, at: at}
			}
			p, q = x.Step(p, letter), y.Step(q, letter)
		}
	}
	return nil
}

// lookUp is find in the lexicon, by one of its ways to search.
func (o *oracle) lookUp(search func(*budget.Budget, *dfa.DFA, int) ([]int, bool), places *dfa.DFA, centres dfa.Set) *sample {
	here := o.words.Here
	if letters := o.occurring.With(here); !places.Letters().Within(letters) {
		places = dfa.Minimize(o.budget, places.Only(letters))
	}
	if places.IsEmpty() || !centres.IsEmpty() && !centres.Meets(o.occurring) {
		return nil
	}
	if !centres.IsEmpty() {
		places = places.Expecting(here, centres)
	}
	word, found := search(o.budget, places, here)
	if !found {
		return nil
	}
	return o.sampleIn(word, centres)
}

// sampleIn returns the place of Here in a word, which it takes Here out of.
func (o *oracle) sampleIn(word []int, centres dfa.Set) *sample {
	at := slices.Index(word, o.words.Here)
	return &sample{word: slices.Delete(word, at, at+1), at: at, gap: centres.IsEmpty()}
}

// finishedWords returns the grammar's paths for the inputs, with each pair told apart by the rule that makes it.
func (p *problem) finishedWords(options Options) *solve.Corpus {
	letters := make([][]int, len(p.Pairs))
	for pair := range letters {
		letters[pair] = slices.Collect(p.letters[pair].All())
	}
	words := options.Shelf.Composed(p.budget, p.Relation().Stages[0], sparse.SymbolsOf(p.Pairs), options.Inputs).As(letters)
	var attributions []*dfa.DFA
	for _, c := range p.stage.Constraints[len(p.Halves)+1:] {
		if c.Centre.Meets(words.Occurring()) {
			attributions = append(attributions, c.DFA)
		}
	}
	if attributions == nil {
		return words
	}
	return words.Obeying(p.budget, attributions, len(p.pair))
}
