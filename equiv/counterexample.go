package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// attribute completes a difference that was found as a word against a goal.
func (c *comparison) attribute(b *budget.Budget, d difference, side int, in *inclusion, g goal, word []int) difference {
	path := sparse.Spelled(in.pairs, word)
	if _, onlyHere := sparse.Beyond(b, cascade.Line(sparse.Lowers(path)), d.images[1-side]); !onlyHere || slices.ContainsFunc(path, sparse.HasWild) || len(c.hidden) > 0 {
		return c.explain(b, d)
	}
	own := make([]int, len(word))
	for i, letter := range word {
		own[i] = in.own[letter]
	}
	if g.constraint.DFA == nil {
		c.blameMissing(&d, side, own, slices.IndexFunc(word, g.constraint.Centre.Has))
	} else {
		d.blame(side, in.from, own, g.constraint.Origins, g.constraint.Place(word))
	}
	return d
}

// explain completes a difference from its input alone, as far as the budget allows.
func (c *comparison) explain(b *budget.Budget, d difference) difference {
	side, output, _ := d.oneSided(b)
	if d.Only = sides[side]; c.flats[side] == nil || len(c.hidden) > 0 {
		return d
	}
	from, to := c.flats[side], c.flats[1-side]
	own, found := sparse.PathWriting(b, cascade.NewMachine(&from.Stage, c.relations[side].Symbols).Paths(b, cascade.Line(d.Symbols)), output)
	if !found {
		return d
	}
	own = slices.DeleteFunc(own, func(letter int) bool { return from.Pairs[letter] == sparse.Pair{} })
	path, histories := sparse.Spelled(from.Pairs, own), to.LettersByPair()
	if at := slices.IndexFunc(path, func(pair sparse.Pair) bool { return histories[pair] == nil }); at >= 0 {
		c.blameMissing(&d, side, own, at)
		return d
	}
	if culprit, word := to.Obstacle(path); culprit.DFA != nil {
		d.blame(side, from, own, culprit.Origins, culprit.Place(word))
	} else {
		d.blame(side, from, own, nil, -1)
	}
	return d
}

// blameMissing is for a word with a pair, at the given index, that the other side never has.
func (c *comparison) blameMissing(d *difference, side int, own []int, at int) {
	from, to := c.flats[side], c.flats[1-side]
	var origins []cascade.Rule
	if refuser := to.Refuser(from.Pairs[own[at]]); refuser != nil {
		origins = append(origins, refuser.Origin)
	}
	if d.blame(side, from, own, origins, at); len(d.MadeBy) > 0 {
		d.cause += "\n" + d.MadeBy[0].String()
	}
}

func (d *difference) blame(side int, from *cascade.Flat, own []int, origins []cascade.Rule, at int) {
	if d.Only, d.At = sides[side], at; at >= 0 && at < len(own) {
		d.MadeBy = append(d.MadeBy, from.Makers(own[at])...)
	}
	for i, pair := range sparse.Spelled(from.Pairs, own) {
		if pair != (sparse.Pair{}) {
			d.Pairs = append(d.Pairs, sparse.Shown(pair))
		} else if i < at {
			d.At--
		}
	}
	d.Blamed = append(d.Blamed, origins...)
	// The name alone, so that a rule which both files have is one cause. Stages outside any define share a name.
	if len(origins) > 0 {
		if d.cause = origins[0].Name; d.cause == cascade.Unnamed {
			d.cause = origins[0].String()
		}
	}
}
