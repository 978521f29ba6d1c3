package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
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
	// premises are the constraints of the first side, then the assumptions, which hold after their stages.
	premises []cascade.Constraint
	stages   []int
	goals    []goal
	// cancelled counts the constraints that are the same on both sides.
	cancelled int
	theory    *solve.Theory
}

// A goal is a language that no word of the premises may be in.
type goal struct {
	violation *dfa.DFA
	stage     int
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
func newInclusion(b *budget.Budget, from, to *cascade.Flat, inStep bool) *inclusion {
	in := &inclusion{from: from, to: to}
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
		own := demands[end-len(to.Parts[stage].Constraints) : end]
		for _, demand := range in.resolveChoices(b, stage, own, keys) {
			if slices.ContainsFunc(given[demand.DFA.Hash()], demand.DFA.Equal) {
				in.cancelled++
			} else {
				in.goals = append(in.goals, goal{demand.DFA.Complement(in.shared), stage, demand})
			}
		}
		in.refineKeys(stage, keys)
	}
	in.theory = solve.New(in.pairs, in.premises)
	return in
}

func minimized(b *budget.Budget, constraints []cascade.Constraint, old []int) []cascade.Constraint {
	lifted := make([]cascade.Constraint, len(constraints))
	for i, constraint := range constraints {
		lifted[i] = constraint.Lift(len(old), func(letter int) int { return old[letter] })
		lifted[i].DFA = dfa.Minimize(b, lifted[i].DFA)
	}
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
	all := dfa.Below(len(in.pairs))
	goals := map[[2]*cascade.Stage]int{}
	for letter := range all.Minus(in.shared).All() {
		causes := [2]*cascade.Stage{in.to.Refuser(in.pairs[letter]), in.from.Changer(in.own[letter])}
		if _, ok := goals[causes]; !ok {
			goals[causes], in.goals = len(in.goals), append(in.goals, goal{})
		}
		missing := &in.goals[goals[causes]]
		missing.constraint.Centre = missing.constraint.Centre.With(letter)
		missing.violation = dfa.Containing(all, missing.constraint.Centre)
	}
}

// refineKeys lets letters keep sharing a key only if they agree on one more stage.
// Keys are numbered in order of their first letters.
func (in *inclusion) refineKeys(stage int, keys []int) {
	var seen intern.Pairs
	for letter, other := range in.other {
		if other >= 0 {
			other = int(in.to.Steps[stage][other])
		}
		keys[letter] = int(seen.ID(int32(keys[letter]), int32(other)))
	}
}

// resolveChoices returns the goals of one stage. Letters with one key agree on
// all that came before it. Constraints that tell such letters apart become
// assumptions, and their goal is that some choice of letters satisfies them.
func (in *inclusion) resolveChoices(b *budget.Budget, stage int, demands []cascade.Constraint, keys []int) (goals []cascade.Constraint) {
	if len(keys) == 0 || keys[len(keys)-1] == len(keys)-1 {
		return demands
	}
	first := slices.Repeat([]int{dfa.None}, len(keys))
	for letter, key := range slices.Backward(keys) {
		first[key] = letter
	}
	// Choices are independent unless one constraint bears on both.
	type tangle struct {
		keys    dfa.Set
		demands []cascade.Constraint
	}
	var tangles []tangle
	for _, demand := range demands {
		joined := tangle{demands: []cascade.Constraint{demand}}
		for letter, key := range keys {
			if demand.DFA.Class(letter) != demand.DFA.Class(first[key]) {
				joined.keys = joined.keys.With(key)
			}
		}
		if joined.keys.IsEmpty() {
			goals = append(goals, demand)
			continue
		}
		in.premises, in.stages = append(in.premises, demand), append(in.stages, stage)
		own := joined.keys
		tangles = slices.DeleteFunc(tangles, func(t tangle) bool {
			if t.keys.Meets(own) {
				joined = tangle{joined.keys.Or(t.keys), slices.Concat(t.demands, joined.demands)}
			}
			return t.keys.Meets(own)
		})
		tangles = append(tangles, joined)
	}
	for _, t := range tangles {
		goals = append(goals, someChoice(b, t.demands, keys))
	}
	return goals
}

// someChoice returns the words in which letters can be exchanged for others of their keys so that all demands hold.
func someChoice(b *budget.Budget, demands []cascade.Constraint, keys []int) cascade.Constraint {
	var whole cascade.Constraint
	var automata []*dfa.DFA
	for _, demand := range demands {
		automata, whole.Centre = append(automata, demand.DFA), whole.Centre.Or(demand.Centre)
		whole.Credit(demand.Origins...)
	}
	key := func(letter int) int { return keys[letter] }
	whole.DFA = dfa.Project(b, dfa.Intersect(b, automata...), key).Lift(len(keys), key)
	return whole
}

// query asks for a word against a goal.
func (in *inclusion) query(g goal) solve.Query {
	return solve.Query{
		Must: []*dfa.DFA{g.violation}, About: g.constraint.Centre,
		Without: func(premise int) bool { return in.stages[premise] >= g.stage },
	}
}

// corpus returns the first side's paths for the given inputs.
func (in *inclusion) corpus(b *budget.Budget, words *sparse.Graph, known []string) *solve.Corpus {
	letters := make([][]int, len(in.from.Pairs))
	for letter, own := range in.own {
		letters[own] = append(letters[own], letter)
	}
	return solve.NewCorpus(b, &in.from.Stage, known, words).As(letters)
}
