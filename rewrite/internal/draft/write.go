package draft

// This file turns a layout into a draft.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

func change(from, to int) Change { return Change{[]int{from}, []int{to}} }

// canStand reports whether a letter is a default, or some task makes it.
func (p *Planner) canStand(letter int) bool {
	return p.words.All.Has(letter) && (!p.IsMark(p.pair[letter]) || p.changing.Has(letter))
}

// present returns the symbols that the letters of words may look like.
func (p *Planner) present(look func(letter int) int) dfa.Set {
	var symbols []int
	for letter := range p.words.All.All() {
		if symbol := look(letter); symbol != dfa.Skip && p.canStand(letter) {
			symbols = append(symbols, symbol)
		}
	}
	return dfa.SetOf(symbols...)
}

func (p *Planner) write(l *layout) *Draft {
	d := &Draft{Tape: p.Tape, Clash: p.clash, Natural: p.naturally, DependsOn: p.dependencies()}
	tapes, end := p.tapes(l), len(l.steps)
	// Free variation that no rule must see is a choice of defaults, unless it confirms a guess, which the filter before them would reject.
	for end > 0 && l.steps[end-1].isFree() && !l.steps[end-1].made().Meets(tapes[end-1].guessed) && !p.isSifted(l.steps[end-1].made()) {
		end--
	}
	for k, s := range p.scenes(l)[:end] {
		st := l.steps[k]
		written := &Step{Feeding: st.feeding, Guess: st.guesses != nil}
		for _, side := range bothSides {
			written.Present[side] = p.present(func(letter int) int { return s.beside(side, letter) })
		}
		for _, g := range st.guesses {
			written.Optional, written.Parts = true, append(written.Parts, p.guessing(g, s))
			d.Marks = append(d.Marks, &Mark{Symbol: g.symbol, Pairs: p.pairsOf(g.letters), Guess: true, Evidence: p.whyGuessed(g)})
			d.Rejected = d.Rejected.With(g.symbol)
		}
		for _, u := range st.units {
			written.Optional = p.isOptional(u, s.tape) || u.tasks[0].optional && st.feeding != plan.FeedsNothing
			written.Parts = append(written.Parts, p.part(d, u, s, tapes[k+1]))
		}
		for pair := range p.pairsOf(st.made()).All() {
			if mark := l.marks[pair]; mark != dfa.None && !slices.ContainsFunc(d.Marks, func(m *Mark) bool { return m.Symbol == mark }) {
				pairs := l.sharing(mark)
				d.Marks = append(d.Marks, &Mark{Symbol: mark, Pairs: pairs, Evidence: p.whyMarked(l, pairs)})
			}
		}
		// Free variation has no context, so one kind need not wait for another.
		if st.isFree() && k > 0 && l.steps[k-1].isFree() {
			earlier, own := d.Steps[len(d.Steps)-1].Parts[0], written.Parts[0]
			earlier.Clauses, earlier.Confirms = append(earlier.Clauses, own.Clauses...), earlier.Confirms || own.Confirms
		} else {
			d.Steps = append(d.Steps, written)
		}
	}
	p.finish(d, tapes[end], tapes[len(l.steps)].done.Minus(tapes[end].done))
	d.Suspects = p.suspects(d)
	p.writeSieves(d)
	return d
}

// finish says what the script refuses, rejects and spells out.
func (p *Planner) finish(d *Draft, last tape, free dfa.Set) {
	d.Last = p.present(last.symbol)
	for symbol := range d.Last.All() {
		var choices []Change
		for letter := range free.All() {
			if last.symbol(letter) == symbol {
				choices = append(choices, change(symbol, p.plain(p.pair[letter])))
			}
		}
		if symbol < p.Edge() && (!p.Pairs[symbol].IsCopy() || choices != nil) {
			d.Defaults = append(d.Defaults, change(symbol, p.plain(symbol)))
		}
		d.Defaults = append(d.Defaults, choices...)
	}
	if p.Plain && p.leftovers == nil && d.Rejected.IsEmpty() {
		return
	}
	inputs := dfa.Below(p.Space.Here)
	if p.Inputs != nil {
		inputs = dfa.Set{}
		for _, symbol := range sparse.SymbolsOf(p.Inputs.Pairs) {
			if number, known := p.Unmarked[symbol]; known {
				inputs = inputs.With(number)
			}
		}
	}
	if d.Rejected = d.Rejected.Or(p.StandIns(true).And(inputs)); !p.Plain {
		d.Refused = p.StandIns(false).And(inputs)
	}
}

func (p *Planner) part(d *Draft, u *unit, s *scene, next tape) *Part {
	part := &Part{Rule: u.Rule, Dropped: u.dropped, Confirms: u.heads().Meets(s.guessed), Catches: u.heads().IsEmpty()}
	part.Read = func(e *regex.Expr, side regex.Side) *regex.Expr {
		return p.Pool.Map(e, func(pairs dfa.Set) *regex.Expr {
			for _, exception := range []bool{false, true} {
				if key := (atom{p.Pool.Letters(pairs), side, exception}); u.compiled[key] != nil {
					return u.written(p.Pool, u.reading, p.gone, key)
				}
			}
			return p.Pool.Letters(p.naturally(pairs))
		})
	}
	for _, t := range u.tasks {
		var changes []Change
		for head := range t.heads.All() {
			if u.isFree() && !s.guessed.Has(head) && changes == nil {
				changes = append(changes, change(s.symbol(head), s.symbol(head)))
			}
			changes = append(changes, change(s.symbol(head), next.symbol(head)))
		}
		caught := slices.Collect(p.reach(t, s).caught.All())
		if t.inserts && !t.optional && t.heads.Meets(s.guessed) {
			caught = append(caught, dfa.Skip)
		}
		for _, symbol := range caught {
			changes, d.Rejected = append(changes, change(symbol, p.clash)), d.Rejected.With(p.clash)
		}
		for _, clause := range u.clauses(t) {
			if len(clause.Contexts) > 0 && len(changes) > 0 {
				part.Clauses = append(part.Clauses, Clause{changes, u.sites(p.Pool, u.reading, p.gone, clause)})
			}
		}
	}
	part.Clauses = p.gatherClashes(part.Clauses)
	return part
}

// gatherClashes says once that a symbol clashes, where many variants of a rule say so and their contexts can be joined.
func (p *Planner) gatherClashes(clauses []Clause) []Clause {
	const fewestPerContext = 4
	for _, first := range clauses {
		for _, clash := range first.Changes {
			if clash.To[0] != p.clash {
				continue
			}
			isClash := func(c Change) bool { return c.To[0] == p.clash && c.From[0] == clash.From[0] }
			var own []int
			joined := plan.Sites{Exceptions: first.Exceptions}
			for i, clause := range clauses {
				if slices.ContainsFunc(clause.Changes, isClash) && plan.SameContexts(clause.Exceptions, first.Exceptions) {
					own, joined.Contexts = append(own, i), append(joined.Contexts, clause.Contexts...)
				}
			}
			count := len(joined.Contexts)
			if len(own) < fewestPerContext {
				continue
			}
			if joined.Contexts = plan.Factor(p.Pool, joined.Contexts); fewestPerContext*len(joined.Contexts) > count {
				continue
			}
			for _, i := range own {
				clauses[i].Changes = slices.DeleteFunc(slices.Clone(clauses[i].Changes), isClash)
			}
			clauses = append(clauses, Clause{[]Change{clash}, joined})
		}
	}
	return slices.DeleteFunc(clauses, func(clause Clause) bool { return len(clause.Changes) == 0 })
}
