package draft

import (
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// Learn takes strings of pairs that the latest draft's script lacks, and some that only it has. It reports whether the next draft will be another.
func (p *Planner) Learn(missing, extra [][]sparse.Pair) (learnt bool) {
	if len(missing)+len(extra) == 0 {
		return false
	}
	if slices.ContainsFunc(missing, p.insertsEndlessly) {
		p.runnersUp = nil
		return false
	}
	scenes, grammar := p.scenes(p.latest), cascade.NewMachine(&p.stage, sparse.SymbolsOf(p.Pairs))
	for _, pairs := range missing {
		learnt = p.learnFromInput(scenes, grammar, sparse.Uppers(pairs)) || learnt
	}
	for _, pairs := range extra {
		learnt = p.learnSieve(pairs) || p.learnFromInput(scenes, grammar, sparse.Uppers(pairs)) || p.learnFromExtra(scenes, pairs) || learnt
	}
	if learnt {
		return true
	}
	for _, pairs := range slices.Concat(missing, extra) {
		learnt = slices.ContainsFunc(slices.Concat(p.spellings(pairs), p.halfway(pairs)), func(word []int) bool {
			return len(word) < longestSide && (p.learnOvertaking(scenes, word) || p.learnInsertingAgain(scenes, word))
		}) || learnt
	}
	return learnt
}

// endlessRun is more insertions in a row than the steps of any draft would make.
const endlessRun = 64

// insertsEndlessly reports whether the grammar lets an insertion among some pairs be repeated at will. No layout is right then.
func (p *Planner) insertsEndlessly(pairs []sparse.Pair) bool {
	for _, word := range p.spellings(pairs) {
		for at, letter := range word {
			if p.IsInsertion(p.pair[letter]) && p.obeys(slices.Insert(slices.Clone(word), at, slices.Repeat([]int{letter}, endlessRun)...), dfa.Below(len(p.Halves))) {
				return true
			}
		}
	}
	return false
}

// placedTasks yields the tasks of the latest layout in order, each with its unit and what that sees.
func (p *Planner) placedTasks(scenes []*scene) iter.Seq2[*task, seat] {
	return func(yield func(*task, seat) bool) {
		for k, s := range scenes {
			for _, u := range p.latest.steps[k].units {
				for _, t := range u.tasks {
					if !yield(t, seat{u, s}) {
						return
					}
				}
			}
		}
	}
}

// learnOvertaking looks for an optional rule that makes a pair ahead of the rule that the pair is due to. The steps between them then see it too early.
func (p *Planner) learnOvertaking(scenes []*scene, word []int) bool {
	for t, seat := range p.placedTasks(scenes) {
		if !t.optional || t.inserts {
			continue
		}
		settled := seat.scene.done.Or(seat.scene.made).Or(t.ceded)
		for at, letter := range word {
			if !t.heads.Meets(p.letters[p.pair[letter]]) || settled.Has(letter) {
				continue
			}
			// The step may apply here although its rule does not, since it sees the word unfinished.
			x, ceded := &sample{word: word, at: at}, t.ceded
			if t.ceded = ceded.With(letter); p.examiner(seat.unit, t, seat.scene).fails(p.judged(t, x)) {
				p.keep(t, x)
				return true
			}
			t.ceded = ceded
		}
	}
	return false
}

// learnInsertingAgain looks for a gap that a rule must fill although it has just done so, which blocks the word.
func (p *Planner) learnInsertingAgain(scenes []*scene, word []int) bool {
	for t, seat := range p.placedTasks(scenes) {
		if !t.fillsGaps() || seat.scene.guessed.Meets(t.heads) {
			continue
		}
		for at := range len(word) + 1 {
			if p.words.Holds(t.truth, word[:at], word[at:]) {
				p.keep(t, &sample{word: word, at: at, gap: true, again: true})
				return true
			}
		}
	}
	return false
}

// learnFromInput adds a sample for the first step that goes wrong on one of the grammar's words for an input.
func (p *Planner) learnFromInput(scenes []*scene, grammar *cascade.Machine, input []string) bool {
	const mostWords = 64
	valid, count := grammar.Paths(p.budget, cascade.Line(input)), 0
	for path := range valid.ShortestFirst() {
		word := make([]int, len(path))
		for i, letter := range path {
			word[i] = int(letter)
		}
		if count++; count > mostWords {
			break
		}
		if p.learnMistake(scenes, word, false) || p.learnCrowding(word) {
			return true
		}
	}
	return false
}

// learnCrowding looks for two insertions in one gap that the same step guesses.
func (p *Planner) learnCrowding(word []int) bool {
	for _, st := range p.latest.steps {
		var guessed dfa.Set
		for _, g := range st.guesses {
			guessed = guessed.Or(g.letters.And(p.lettersOf(p.Insertions())))
		}
		for at := 1; at < len(word); at++ {
			if both := dfa.SetOf(word[at-1 : at+1]...); both.Within(guessed) && !both.Within(p.crowded) {
				p.crowded = p.crowded.With(both.Minus(p.crowded).First())
				return true
			}
		}
	}
	return false
}

// learnFromExtra finds out why the script lets through what the grammar rejects.
func (p *Planner) learnFromExtra(scenes []*scene, extra []sparse.Pair) bool {
	isLeftover := func(pair sparse.Pair) bool { return pair.IsCopy() && p.StandIns(true).Has(p.Unmarked[pair.Upper]) }
	if p.leftovers == nil && slices.ContainsFunc(extra, isLeftover) {
		p.leftovers = [][]string{sparse.Uppers(extra)}
		return true
	}
	words := p.spellings(extra)
	if slices.ContainsFunc(words, func(word []int) bool { return p.learnMistake(scenes, word, false) }) || slices.ContainsFunc(words, p.learnWatch) {
		return true
	}
	return slices.ContainsFunc(p.halfway(extra), func(word []int) bool { return p.learnMistake(scenes, word, true) })
}

// halfway returns the spellings of some pairs with one of them changed. A symbol that was rewritten twice shows only what it became in the end.
func (p *Planner) halfway(pairs []sparse.Pair) (words [][]int) {
	for at, pair := range pairs {
		for first := range p.WithUpper(pair.Upper).All() {
			other := slices.Clone(pairs)
			other[at] = p.Pairs[first]
			words = append(words, p.spellings(other)...)
		}
	}
	return words
}

// spellings returns strings of letters with the given pairs.
func (p *Planner) spellings(pairs []sparse.Pair) [][]int {
	const most = 64
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair sparse.Pair) bool { return pair == sparse.Pair{} })
	word := make([]int, len(pairs))
	for i, pair := range pairs {
		if word[i] = slices.Index(p.Pairs, pair); word[i] < 0 && pair.IsCopy() && p.WithUpper(pair.Upper).IsEmpty() {
			word[i] = twolc.UnknownLetter
		} else if word[i] < 0 {
			return nil
		}
	}
	words := [][]int{word}
	for at, pair := range word {
		// The letter is that of the first rule to hold. Where none does, any may be at fault.
		letters := p.letters[pair].And(p.changing)
		for _, t := range p.tasks {
			if t.heads.Meets(letters) && p.words.Holds(t.truth, word[:at], word[at+1:]) {
				letters = t.heads.And(letters)
			}
		}
		var longer [][]int
		for letter := range letters.All() {
			for _, old := range words[:min(len(words), most)] {
				longer = append(longer, slices.Concat(old[:at], []int{letter}, old[at+1:]))
			}
		}
		if longer != nil {
			words = longer
		}
	}
	return words
}

// learnMistake adds a sample for the first step that goes wrong on a word, or only for one that changes a symbol again.
func (p *Planner) learnMistake(scenes []*scene, word []int, onlyAgain bool) bool {
	if len(word) >= longestSide {
		return false
	}
	for t, seat := range p.placedTasks(scenes) {
		examiner := p.examiner(seat.unit, t, seat.scene)
		for at := range 2*len(word) + 1 {
			x := &sample{word: word, at: at / 2, gap: at%2 == 0}
			if x.gap && (!t.inserts || t.heads.IsEmpty() || onlyAgain) || onlyAgain && !seat.scene.done.Has(word[x.at]) {
				continue
			}
			if examiner.fails(p.judged(t, x)) {
				p.keep(t, x)
				return true
			}
		}
	}
	return false
}

// learnWatch makes a task watch a letter that it forbids in a word.
func (p *Planner) learnWatch(word []int) bool {
	learnt := false
	for at, letter := range word {
		for _, t := range p.tasks {
			if t.forbids.Has(letter) && !t.watched.Has(letter) && p.words.Holds(t.truth, word[:at], word[at+1:]) && len(word) < longestSide {
				t.watched, learnt = t.watched.With(letter), true
				p.keep(t, &sample{word: word, at: at})
				// The conflict is mutual, and the order may change.
				for _, maker := range p.tasks {
					if maker.heads.Has(letter) {
						maker.watched = maker.watched.Or(t.heads.And(maker.forbids))
					}
				}
			}
		}
		if learnt {
			return true
		}
	}
	return false
}
