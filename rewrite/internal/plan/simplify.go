package plan

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// repairs is how often a round of simplifications is done again with the words that it let through.
const repairs = 12

// An editor simplifies a sound and complete cascade.
//
// It keeps an edit that changes nothing on the grammar's words. Such an edit may
// still let a wrong word through, so a whole round is audited at its end; the
// words found are lessons, and the round is done again without the edits that they fault.
type editor struct {
	*Plan
	valid   *oracle
	lessons [][]int
	// wary leaves alone every mark that a filter tells from its plain symbol, in a real word or not.
	wary bool
}

func (c *Plan) improve(valid *oracle, round func(*editor)) *Plan {
	before := c.behaviours()
	var lessons [][]int
	for repair := range repairs {
		e := &editor{c.clone(), valid, lessons, repair >= repairs/2}
		round(e)
		leaks, ok := e.leaks(c, before)
		if len(leaks) == 0 && ok {
			return e.Plan
		}
		if lessons = append(lessons, leaks...); len(leaks) == 0 && e.wary {
			break
		}
	}
	return c
}

// leaks returns words of the cascade that the stages did not let through before, and whether it could tell.
func (e *editor) leaks(old *Plan, before [][]behaviour) (words [][]int, ok bool) {
	now := e.behaviours()
	constraints := append(e.stageConstraints(now), e.filterConstraints(e.Filters)...)
	script := newOracle(e.budget, e.theory.Instead(constraints), e.words.All, e.paths(constraints))
	var questions []func() answer
	var soFar []cascade.Constraint
	for k := range now {
		// A word that is rewritten twice takes another course, so no later stage can be trusted to reject it.
		upToHere := newOracle(e.budget, e.theory.Instead(slices.Clip(soFar)), e.words.All, nil)
		for i, b := range now[k] {
			questions, soFar = append(questions, func() answer { return upToHere.ask(b.spares...) }), append(soFar, b.does...)
			for _, was := range before[k][i].does {
				if !slices.ContainsFunc(b.does, func(c cascade.Constraint) bool { return c.DFA.Equal(was.DFA) }) {
					questions = append(questions, func() answer { return script.ask(was) })
				}
			}
		}
	}
	for _, f := range e.Filters {
		if was := old.sieve(f).does[0]; !was.DFA.Equal(e.sieve(f).does[0].DFA) {
			questions = append(questions, func() answer { return script.ask(was) })
		}
	}
	answers := make([]answer, len(questions))
	budget.Each(len(questions), func(i int) { answers[i] = questions[i]() })
	ok = true
	for _, a := range answers {
		if ok = ok && a.holds; a.word != nil {
			words = append(words, a.word)
		}
	}
	return words, ok
}

// harmless reports whether one behaviour may take the place of another.
func (e *editor) harmless(old, edited behaviour) bool {
	for _, word := range e.lessons {
		if rejects(old.does, word) && !rejects(edited.does, word) || rejects(edited.spares, word) {
			return false
		}
	}
	return e.valid.ask(slices.DeleteFunc(edited.all(), func(c cascade.Constraint) bool {
		return slices.ContainsFunc(old.all(), func(known cascade.Constraint) bool { return known.DFA.Equal(c.DFA) })
	})...).holds
}

// edit gives pieces of stage k other sites, if that is harmless for them all.
func (e *editor) edit(k int, pieces []*Piece, change func(*Piece) Sites) bool {
	saved := make([]Sites, len(pieces))
	for i, piece := range pieces {
		saved[i] = piece.Sites
	}
	for _, piece := range pieces {
		sites := change(piece)
		if sites.Equal(piece.Sites) {
			continue
		}
		old := e.behaviour(k, piece)
		if piece.Sites = sites; !e.harmless(old, e.behaviour(k, piece)) {
			for i := range pieces {
				pieces[i].Sites = saved[i]
			}
			return false
		}
	}
	return true
}

// editStage changes how stage k applies, if that is harmless for all its pieces.
func (e *editor) editStage(k int, change func(*Pass)) {
	stage := e.Stages[k]
	feeding, repeats := stage.Feeding, stage.Repeats
	for _, piece := range stage.Pieces {
		old := e.behaviour(k, piece)
		change(stage)
		edited := e.behaviour(k, piece)
		if stage.Feeding, stage.Repeats = feeding, repeats; !e.harmless(old, edited) {
			return
		}
	}
	change(stage)
}

// shorten drops the pieces, contexts and exceptions that make no difference.
// The variants of a rule keep or lose a context together, so that they can still be written as one.
func (e *editor) shorten() {
	budget.Each(len(e.Stages), func(k int) {
		e.budget.Report("simplifying", k, len(e.Stages))
		stage := e.Stages[k]
		if stage.Feeding != FeedsNothing {
			e.editStage(k, func(s *Pass) { s.Feeding = FeedsNothing })
		}
		for _, alike := range stage.alike() {
			e.edit(k, alike, func(piece *Piece) Sites { return piece.stated })
			// A change that no word of the lexicon undergoes yet is still worth keeping.
			for _, piece := range alike {
				if e.inputs == nil || stage.Guess {
					e.edit(k, []*Piece{piece}, func(*Piece) Sites { return Sites{} })
				}
			}
		}
		for _, alike := range stage.alike() {
			e.dropContexts(k, alike)
		}
		if stage.Repeats {
			e.editStage(k, func(s *Pass) { s.Repeats = false })
		}
	})
}

func (e *editor) dropContexts(k int, alike []*Piece) {
	without := func(contexts []Context, i int) []Context { return slices.Delete(slices.Clone(contexts), i, i+1) }
	for i := range slices.Backward(alike[0].Exceptions) {
		if e.edit(k, alike, func(p *Piece) Sites { return Sites{p.Contexts, without(p.Exceptions, i)} }) {
			e.Stages[k].Shortened = true
		}
	}
	for i := range slices.Backward(alike[0].Contexts) {
		if len(alike[0].Contexts) > 1 && e.edit(k, alike, func(p *Piece) Sites { return Sites{without(p.Contexts, i), p.Exceptions} }) {
			e.Stages[k].Shortened = true
		}
	}
}

// alike groups the pieces of a stage that have the same sites.
func (s *Pass) alike() (groups [][]*Piece) {
	for _, piece := range s.Pieces {
		if at := slices.IndexFunc(groups, func(group []*Piece) bool { return group[0].Equal(piece.Sites) }); at >= 0 {
			groups[at] = append(groups[at], piece)
		} else {
			groups = append(groups, []*Piece{piece})
		}
	}
	return groups
}

// tidy removes the pieces and stages that do nothing, and the filters that only they could set off.
func (c *Plan) tidy() {
	for k, stage := range slices.Backward(c.Stages) {
		if stage.Pieces = slices.DeleteFunc(stage.Pieces, func(p *Piece) bool { return len(p.Contexts) == 0 }); len(stage.Pieces) > 0 {
			continue
		}
		c.Stages = slices.Delete(c.Stages, k, k+1)
		for _, f := range c.Filters {
			if f.After > k {
				f.After--
			}
		}
	}
	c.Filters = slices.DeleteFunc(slices.Clone(c.Filters), func(f *Filter) bool {
		return dfa.Minus(c.budget, dfa.Strings(c.Present(f.After)), f.automaton).IsEmpty()
	})
}
