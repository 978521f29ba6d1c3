package emit

// This file makes the steps of a plan, with the comments that say why each is there.

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// WhyGuessed says in a clause what makes a guess necessary.
func WhyGuessed(stage *plan.Pass) string {
	own := rulesOf(stage)
	others := slices.DeleteFunc(slices.Clone(stage.Because), func(rule *twolc.Rule) bool { return slices.Contains(own, rule) })
	switch {
	case len(others) > 2:
		return Titles(others[:2]) + ", among others, must see the result before the rule can apply"
	case len(others) > 0:
		return Titles(others) + " must see the result before the rule can apply"
	case len(stage.Because) > 0:
		return Titles(stage.Because) + " looks at its own result in a way that no orientation allows"
	case len(own) == 0:
		return "no rule restricts it"
	}
	return "no replace rule could be shown to do just what " + Titles(own) + " does"
}

func (w *writer) stageStep(k int) Step {
	stage := w.Stages[k]
	step := Step{Rules: rulesOf(stage), guesses: stage.Guess}
	chained := slices.ContainsFunc(stage.Pieces, func(p *plan.Piece) bool { return len(p.Letters) > 1 })
	switch upper := w.Pairs[stage.Pieces[0].Letters[0]].Upper; {
	case len(step.Rules) == 0 && upper == sparse.Epsilon:
		step.Name, step.comments = w.names.claim("InsertFreely"), []string{"# No => rule restricts these insertions."}
	case len(step.Rules) == 0:
		step.Name, step.comments = w.names.claim("Vary"+described(upper)), []string{"# No => rule restricts these pairs, so " + upper + " varies freely."}
	case stage.Guess:
		step.Name, step.comments = w.nameFor(guessPrefix, step.Rules[0].Name, step.Rules), []string{"# A guess, checked below: " + WhyGuessed(stage) + "."}
	default:
		step.Name, step.comments = w.nameFor("", w.jointTitle(step.Rules), step.Rules), w.introduce(step.Rules)
		step.comments = append(step.comments, w.otherParts(k)...)
		if len(step.Rules) > 1 && stage.Feeding != plan.FeedsNothing && !chained {
			step.comments = append(step.comments, "# These rules feed one another, so they apply together.")
		}
	}
	step.comments = append(step.comments, w.whyMarked(stage)...)
	step.Text = strings.Join(w.stage(k, step.Name), "\n")
	return step
}

// otherParts says where the rest is of a rule that stage k has only a part of.
func (w *writer) otherParts(k int) []string {
	rules := rulesOf(w.Stages[k])
	for i, other := range w.Stages {
		switch shares := slices.ContainsFunc(rulesOf(other), func(rule *twolc.Rule) bool { return slices.Contains(rules, rule) }); {
		case !shares || i == k:
		case other.Guess:
			return []string{"# Some of this rule's pairs are guessed and checked in steps of their own."}
		case i < k && slices.ContainsFunc(other.Pieces, func(p *plan.Piece) bool { return len(p.Letters) > 1 }):
			return []string{"# This part also applies where the joint rule above does not."}
		case i < k:
			return []string{"# The rule's other variants have applied above."}
		}
	}
	return nil
}

// whyMarked says which rules need the marks that a stage writes.
func (w *writer) whyMarked(stage *plan.Pass) (lines []string) {
	var watchers []*twolc.Rule
	var unwatched, clashing dfa.Set
	for _, piece := range stage.Pieces {
		clashing = clashing.Or(piece.Clashes)
		for pair := range dfa.SetOf(piece.Letters...).Minus(w.Plain).All() {
			if watcher, ok := w.Watchers[pair]; watcher != nil {
				watchers = append(watchers, watcher)
			} else if ok {
				unwatched = unwatched.With(pair)
			}
		}
	}
	if who := Titles(watchers); len(watchers) > 0 && !stage.Guess {
		if who == Titles(rulesOf(stage)) {
			who = "this rule itself"
		}
		lines = append(lines, "# Marked, because "+who+" must tell the result from the plain symbol.")
	}
	if !unwatched.IsEmpty() && !stage.Guess {
		lines = append(lines, "# Marked, because a later step would rewrite the plain symbol.")
	}
	if !clashing.IsEmpty() {
		lines = append(lines, "# The word has no output where this meets a change made by "+Titles(w.Makers(clashing))+".")
	}
	if stage.Shortened {
		lines = append(lines, "# Some contexts or exceptions are left out, because at this point they make no difference.")
	}
	if !w.shields(stage).IsEmpty() {
		lines = append(lines, "# The symbols in this rule's exceptions are exempt while it applies.")
	}
	return lines
}

// filterSteps returns a step for each rule that has filters after so many stages.
func (w *writer) filterSteps(after int) (steps []Step) {
	var groups [][]*plan.Filter
	for _, f := range w.Filters {
		if f.After != after {
			continue
		}
		if at := slices.IndexFunc(groups, func(group []*plan.Filter) bool { return group[0].Rules()[0] == f.Rules()[0] }); at >= 0 {
			groups[at] = append(groups[at], f)
		} else {
			groups = append(groups, []*plan.Filter{f})
		}
	}
	for _, group := range groups {
		steps = append(steps, w.checkStep(group, w.Present(after), w.whyFiltered(group)))
	}
	return steps
}

func (w *writer) whyFiltered(filters []*plan.Filter) string {
	first := filters[0]
	var guessed []string
	pairsGuessed := w.Guessed()
	for _, f := range filters {
		if centre := f.Half.Centre(); pairsGuessed.Has(centre) && !slices.Contains(guessed, sparse.Text(w.Pairs[centre])) {
			guessed = append(guessed, sparse.Text(w.Pairs[centre]))
		}
	}
	if len(guessed) > 0 {
		return "# A filter: it holds the guesses of " + listed(guessed) + " to " + Titles(first.Rules()) + "."
	}
	why := "# A filter: " + Titles(first.Rules()) + " rejects words that the steps above let through"
	others := slices.DeleteFunc(w.Makers(dfa.SetOf(first.Example...)), func(rule *twolc.Rule) bool { return slices.Contains(first.Rules(), rule) })
	if len(others) > 0 {
		why = "# A filter: " + Titles(first.Rules()) + " rejects some of what " + Titles(others) + " can make"
	}
	return why + w.example(first)
}

// example ends a sentence on what a filter rejects.
func (w *writer) example(f *plan.Filter) string {
	var pairs []string
	for _, letter := range f.Example {
		if letter < w.Edge() {
			pairs = append(pairs, sparse.Text(w.Pairs[letter]))
		}
	}
	if len(pairs) == 0 {
		return "."
	}
	return ", such as " + strings.Join(pairs, " ")
}
