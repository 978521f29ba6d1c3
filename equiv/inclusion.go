package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// An inclusion is the claim that every string of pairs that one side allows,
// the other allows too. It holds if no goal has a word against it.
//
// Its letters join a history of the first side to one of the second with the
// same pair. Where the second has several, some choice must be shown to work.
// That goes stage by stage: the stage's constraints on the choice can be met,
// which is a goal; then they are assumed, and every way of meeting them must
// get through the later stages.
type inclusion struct {
	from, to *cascade.Flat
	// own and other give each letter's history on the two sides. Other may be dfa.Skip, or dfa.None if there is none.
	own, other []int
	pairs      []sparse.Pair
	shared     dfa.Set // the letters that both sides have
	direct     dfa.Set // of the second side's histories
	// premises are the constraints of the first side, then the assumptions, which hold after their stages.
	premises []cascade.Constraint
	stages   []int
	goals    []goal
	// cancelled counts the constraints that are the same on both sides.
	cancelled int
	theory    *solve.Theory
}

// A goal is a constraint that no word of the premises may break.
type goal struct {
	stage int
	// constraint is what the second side demands. Its automaton is nil where that side lacks the letters of its centre.
	constraint cascade.Constraint
}

const givenStage = -1

// areInStep reports whether some pair has several histories, and as many on both sides, as when one is an edit of the other.
func areInStep(x, y *cascade.Flat) bool {
	_, xIsFramed := x.Edge()
	_, yIsFramed := y.Edge()
	theirs := y.LettersByPair()
	for pair, histories := range x.LettersByPair() {
		if len(histories) > 1 && len(histories) == len(theirs[pair]) || xIsFramed && yIsFramed && len(histories) != len(theirs[pair]) && pair == (sparse.Pair{}) {
			return true
		}
	}
	return false
}

// newInclusion returns the claim for two sides. In step, it makes the choice for each pair that has as
// many histories on both sides, by their order. That may fail where another choice would not, but equal rules cancel.
func newInclusion(b *budget.Budget, from, to *cascade.Flat, marks []string, inStep bool) *inclusion {
	in := &inclusion{from: from, to: to, direct: directHistories(to, marks)}
	in.joinLetters(inStep)
	in.premises = minimized(b, from.Constraints, in.own)
	in.stages = slices.Repeat([]int{givenStage}, len(in.premises))
	given := map[uint64][]*dfa.DFA{}
	for _, premise := range in.premises {
		given[premise.DFA.Hash()] = append(given[premise.DFA.Hash()], premise.DFA)
	}
	in.addMissingPairs()
	demands, keys := minimized(b, to.Constraints, in.other), slices.Clone(in.own)
	for stage, end := range to.Ends {
		if b.Err() != nil {
			break
		}
		own := demands[end-len(to.Parts[stage].Constraints) : end]
		for _, demand := range in.resolveChoices(b, stage, own, keys) {
			if slices.ContainsFunc(given[demand.DFA.Hash()], demand.DFA.Equal) {
				in.cancelled++
			} else {
				in.goals = append(in.goals, goal{stage, demand})
			}
		}
		in.refineKeys(stage, keys)
	}
	in.theory = solve.New(in.pairs, in.premises)
	return in
}

func minimized(b *budget.Budget, constraints []cascade.Constraint, old []int) []cascade.Constraint {
	lifted := cascade.Renamed(constraints, dfa.NewRenaming(old))
	budget.Each(len(lifted), func(i int) { lifted[i].DFA = dfa.Minimize(b, lifted[i].DFA) })
	return lifted
}

func (in *inclusion) joinLetters(inStep bool) {
	ours, histories := in.from.LettersByPair(), in.to.LettersByPair()
	ownEdge, isFramed := in.from.Edge()
	otherEdge, isOtherFramed := in.to.Edge()
	for own, pair := range in.from.Pairs {
		others := histories[pair]
		switch {
		case others == nil && pair == (sparse.Pair{}):
			others = []int{dfa.Skip}
		case others == nil:
			others = []int{dfa.None}
		case inStep && len(others) == len(ours[pair]):
			others = others[slices.Index(ours[pair], own):][:1]
		case inStep && isFramed && isOtherFramed && pair == (sparse.Pair{}):
			if others = []int{dfa.Skip}; own == ownEdge {
				others = []int{otherEdge}
			}
		}
		for _, other := range others {
			in.own, in.other, in.pairs = append(in.own, own), append(in.other, other), append(in.pairs, pair)
		}
	}
	in.shared = dfa.SetWhere(len(in.pairs), func(letter int) bool { return in.other[letter] != dfa.None })
}

// addMissingPairs makes a goal of the pairs that the second side lacks, one for each stage that makes or refuses them.
func (in *inclusion) addMissingPairs() {
	goals := map[[2]*cascade.Stage]int{}
	for letter := range dfa.Below(len(in.pairs)).Minus(in.shared).All() {
		causes := [2]*cascade.Stage{in.to.Refuser(in.pairs[letter]), in.from.Changer(in.own[letter])}
		if _, ok := goals[causes]; !ok {
			goals[causes], in.goals = len(in.goals), append(in.goals, goal{})
		}
		missing := &in.goals[goals[causes]]
		missing.constraint.Centre = missing.constraint.Centre.With(letter)
	}
}

// violation returns the words that break a goal. Those of all goals at once would take as much memory as the side does.
func (in *inclusion) violation(g goal) *dfa.DFA {
	if g.constraint.DFA == nil {
		return dfa.Containing(dfa.Below(len(in.pairs)), g.constraint.Centre)
	}
	return g.constraint.DFA.Complement(in.shared)
}

// query asks for a word against a goal.
func (in *inclusion) query(g goal) solve.Query {
	return solve.Query{
		Must: []*dfa.DFA{in.violation(g)}, About: g.constraint.Centre,
		Without: func(premise int) bool { return in.stages[premise] >= g.stage },
	}
}

// What is composed with a side at once. With its dead ends, a composition can be ten times as large as the
// inputs. For a large lexicon that takes longer than a few goals do without it.
const (
	fewArcs  = 1_000_000
	fewGoals = 8
)

// corpus returns the first side's paths for the given inputs.
func (in *inclusion) corpus(b *budget.Budget, shelf *solve.Shelf, words *sparse.Graph, known []string) *solve.Corpus {
	letters := make([][]int, len(in.from.Pairs))
	for letter, own := range in.own {
		letters[own] = append(letters[own], letter)
	}
	if attempt := b.Fresh(); words.Size() <= fewArcs || len(in.goals) > fewGoals {
		if paths := composed(attempt, shelf, in.from, known, words); attempt.Err() == nil {
			return paths.As(letters)
		}
	}
	return solve.Uncomposed(&in.from.Stage, known, words).As(letters)
}

func composed(b *budget.Budget, shelf *solve.Shelf, side *cascade.Flat, known []string, words *sparse.Graph) *solve.Corpus {
	if len(side.Parts[len(side.Parts)-1].Constraints) < len(side.Constraints) {
		return solve.CorpusOf(side.Paths(b, known, words))
	}
	return shelf.Composed(b, &side.Stage, known, words)
}
