package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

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
	options := in.options(stage, demands, keys)
	for _, t := range tangles {
		whole := conjoined(b, t.demands)
		in.assumeTaken(b, stage, whole, options, func(letter int) bool { return t.keys.Has(keys[letter]) })
		key := func(letter int) int { return keys[letter] }
		whole.DFA = dfa.Project(b, whole.DFA, key).Lift(len(keys), key)
		goals = append(goals, whole)
	}
	in.assumeTaken(b, stage, cascade.Constraint{DFA: dfa.Strings(dfa.Below(len(keys)))}, options, func(letter int) bool {
		return !slices.ContainsFunc(tangles, func(t tangle) bool { return t.keys.Has(keys[letter]) })
	})
	return goals
}

func conjoined(b *budget.Budget, demands []cascade.Constraint) (whole cascade.Constraint) {
	var automata []*dfa.DFA
	for _, demand := range demands {
		automata, whole.Centre = append(automata, demand.DFA), whole.Centre.Or(demand.Centre)
		whole.Credit(demand.Origins...)
	}
	whole.DFA = dfa.Intersect(b, automata...)
	return whole
}

// An option is a letter, with one of the same key that is likelier to get through the later stages.
type option struct{ worse, better int }

// options returns those of a stage that may leave a letter as it is. It is best to change it, since no later stage need
// make its pair, unless it gets there only when another rule rewrites the result.
func (in *inclusion) options(stage int, demands []cascade.Constraint, keys []int) (options []option) {
	const ofChanged, ofDirect = 1, 2
	var obliged dfa.Set
	for _, demand := range demands {
		if demand.DFA.States() > 2 {
			obliged = obliged.Or(demand.Centre)
		}
	}
	type choice struct{ key, step int }
	// Free are the keys, and the stage's upper symbols, that it may leave alone.
	choices, ranks, free, freeUppers := make([]choice, len(keys)), map[choice]int{}, map[int]bool{}, map[string]bool{}
	pairs := in.to.Parts[stage].Pairs
	for letter, other := range in.other {
		if choices[letter] = (choice{keys[letter], dfa.Skip}); other < 0 {
			continue
		}
		rank, step := 0, int(in.to.Steps[stage][other])
		if step != dfa.Skip && !pairs[step].IsCopy() {
			rank += ofChanged
		} else if !obliged.Has(letter) {
			if free[keys[letter]] = true; step != dfa.Skip {
				freeUppers[pairs[step].Upper] = true
			}
		}
		if in.direct.Has(other) {
			rank += ofDirect
		}
		choices[letter].step = step
		ranks[choices[letter]] = max(ranks[choices[letter]], rank)
	}
	best := map[int]int{}
	for letter, key := range keys {
		if old, ok := best[key]; !ok || ranks[choices[letter]] > ranks[choices[old]] {
			best[key] = letter
		}
	}
	for letter, key := range keys {
		step := choices[letter].step
		if (free[key] || step != dfa.Skip && freeUppers[pairs[step].Upper]) && ranks[choices[letter]] < ranks[choices[best[key]]] {
			options = append(options, option{letter, best[key]})
		}
	}
	return options
}

// directHistories returns those in which no stage rewrites what another wrote, unless that is a mark.
func directHistories(flat *cascade.Flat, marks []string) dfa.Set {
	isMark := cascade.SetOf(marks)
	return dfa.SetWhere(len(flat.Pairs), func(letter int) bool {
		written := false
		for stage, part := range flat.Parts {
			if step := flat.Steps[stage][letter]; step != dfa.Skip && !part.Pairs[step].IsCopy() {
				if written && !isMark[part.Pairs[step].Upper] {
					return false
				}
				written = true
			}
		}
		return true
	})
}

// assumeTaken assumes that the chosen options are taken wherever a demand allows.
//
// If some choice meets the demand, then one does in which no further option can be taken. So this needs no goal.
func (in *inclusion) assumeTaken(b *budget.Budget, stage int, demand cascade.Constraint, options []option, chosen func(letter int) bool) {
	options = slices.DeleteFunc(slices.Clone(options), func(o option) bool { return !chosen(o.worse) })
	if len(options) == 0 {
		return
	}
	// Letters after the usual ones stand for the one option that is taken.
	n, all := len(in.pairs), dfa.Below(len(in.pairs))
	as := func(side func(option) int) func(int) int {
		return func(letter int) int {
			if letter < n {
				return letter
			}
			return side(options[letter-n])
		}
	}
	once := dfa.Concat(b, dfa.Strings(all), dfa.OneOf(dfa.Below(n+len(options)).Minus(all)), dfa.Strings(all))
	taken := dfa.Intersect(b, demand.DFA.Lift(n+len(options), as(func(o option) int { return o.better })), once)
	assumption := cascade.Constraint{DFA: dfa.Not(b, dfa.Project(b, taken, as(func(o option) int { return o.worse })), all)}
	for _, o := range options {
		assumption.Centre = assumption.Centre.With(o.worse)
	}
	in.premises, in.stages = append(in.premises, assumption), append(in.stages, stage)
}
