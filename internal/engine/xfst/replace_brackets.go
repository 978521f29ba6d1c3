package xfst

import (
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// brackets are the letters of the general construction. A word is a string of
// copies and pieces; a piece is a rule's opening bracket, the pairs of one
// replacement, and the rule's closing bracket. Brackets have nothing on either tape.
type brackets struct {
	*replacer
	inner         dfa.Set // the pairs inside pieces
	opens, closes dfa.Set
	first         int // the opening bracket of rule i is first+2i, and the closing one follows it
}

func (k *brackets) open(i int) dfa.Set  { return dfa.SetOf(k.first + 2*i) }
func (k *brackets) close(i int) dfa.Set { return dfa.SetOf(k.first + 2*i + 1) }

// bracketed compiles any parallel rules, as the words in which
//
//	every piece has a context of its rule,
//	no obligatory match is left among the copies, and no obligatory gap empty,
//	no directed rule has a better match than a piece,
//
// and then erases the brackets.
func (r *replacer) bracketed() *cascade.Stage {
	b, crosser := r.budget, r.crosser(true)
	pieces := make([]*dfa.DFA, len(r.rules))
	for i, x := range r.rules {
		pieces[i] = r.piece(crosser, x)
	}
	k := &brackets{replacer: r, inner: dfa.Below(len(r.Pairs)).Minus(r.symbols), first: len(r.Pairs)}
	for i := range r.rules {
		r.Pairs = append(r.Pairs, sparse.Pair{}, sparse.Pair{})
		k.opens, k.closes = k.opens.Or(k.open(i)), k.closes.Or(k.close(i))
		pieces[i] = dfa.Concat(b, dfa.OneOf(k.open(i)), pieces[i], dfa.OneOf(k.close(i)))
	}
	r.closeAlphabet()
	r.require(dfa.Star(b, dfa.Union(b, append(pieces, dfa.OneOf(r.symbols))...)), dfa.Set{})
	for i, x := range r.rules {
		if b.Err() != nil {
			return &r.Stage
		}
		for _, tape := range x.arrow.reads() {
			elsewhere := dfa.Minus(b, r.space.Anywhere(b), r.condition(x, tape))
			k.forbid(elsewhere, dfa.OneOf(k.open(i)), dfa.Strings(k.inner), dfa.OneOf(k.close(i)))
			switch {
			case x.sides[tape].IsEpsilon():
			case x.arrow.directed:
				k.direct(x)
			case !x.arrow.optional:
				k.forbid(r.condition(x, tape), r.strings(x.sides[tape]))
			}
		}
	}
	k.fillGaps(upperTape)
	k.fillGaps(lowerTape)
	return cascade.Merge(b, []*cascade.Stage{&r.Stage})
}

// piece returns what stands between the brackets of x.
func (r *replacer) piece(crosser crosser, x rule) *dfa.DFA {
	if x.paths != nil {
		return dfa.Project(r.budget, r.expressions.DFA(x.paths), func(letter int) int {
			if pair := r.alphabet.Pairs[letter]; pair.Upper != edgeSymbol && pair.Lower != edgeSymbol {
				return crosser.letter(pair)
			}
			return dfa.None
		})
	}
	upper, lower := r.strings(x.sides[upperTape]), r.strings(x.sides[lowerTape])
	if x.after == nil {
		return crosser.cross(upper, lower)
	}
	kept := dfa.Project(r.budget, upper, func(letter int) int { return crosser.letter(r.copies[letter]) })
	return dfa.Concat(r.budget, crosser.cross(dfa.Epsilon(), lower), kept, crosser.cross(dfa.Epsilon(), r.strings(x.after)))
}

func (k *brackets) forbid(places *dfa.DFA, parts ...*dfa.DFA) {
	k.require(k.space.ForbidStrings(k.budget, dfa.Concat(k.budget, parts...), places), dfa.Set{})
}

// inserting returns the brackets of the rules that read [. .] on a tape.
func (k *brackets) inserting(tape int) (opens, closes dfa.Set) {
	for i, x := range k.rules {
		if x.inserts[tape] {
			opens, closes = opens.Or(k.open(i)), closes.Or(k.close(i))
		}
	}
	return opens, closes
}

func (k *brackets) fillGaps(tape int) {
	opens, closes := k.inserting(tape)
	if opens.IsEmpty() {
		return
	}
	k.require(k.neverAdjacent(closes, opens), dfa.Set{})
	bare := k.bareGaps(k.symbols.Or(k.closes.Minus(closes)), k.symbols.Or(k.opens.Minus(opens)))
	for _, x := range k.rules {
		if x.inserts[tape] && !x.arrow.optional {
			k.require(k.space.ForbidGaps(k.budget, dfa.Set{}, dfa.Intersect(k.budget, k.condition(x, tape), bare)), dfa.Set{})
		}
	}
}

// direct forbids a match of x that starts earlier than a piece, or starts with one and is longer, or shorter.
// The shapes are written for a rule that works from the left.
func (k *brackets) direct(x rule) {
	b, all, tape := k.budget, k.space.All, k.tapes[upperTape]
	// An insertion competes with no match.
	opens, closes := k.inserting(upperTape)
	entry, exit, far := dfa.OneOf(k.opens.Minus(opens)), dfa.OneOf(k.closes.Minus(closes)), regex.Left
	if x.arrow.fromRight {
		entry, exit, far = exit, entry, regex.Right
	}
	shape := func(parts ...*dfa.DFA) *dfa.DFA { return dfa.Concat(b, regex.FromFarEnd(parts, far)...) }
	match := dfa.Renamed(k.strings(x.sides[upperTape]), tape)
	reading := dfa.SetWhere(len(tape), func(letter int) bool { return tape[letter] != dfa.Skip })
	places, anything, inside := k.condition(x, upperTape), dfa.Strings(all), dfa.Strings(k.inner)
	if !x.arrow.optional {
		k.forbid(places, dfa.Intersect(b, match, shape(dfa.OneOf(k.symbols), anything)))
	}
	if !x.arrow.isShortest {
		k.forbid(places, dfa.Intersect(b, match, shape(entry, inside, exit, anything, dfa.OneOf(reading), anything)))
		return
	}
	sides := regex.FromFarEnd([]*dfa.DFA{anything, shape(inside, dfa.OneOf(k.inner.And(reading)), anything)}, far)
	k.forbid(dfa.Intersect(b, places, k.space.Between(b, sides[0], sides[1])), dfa.Intersect(b, match, shape(entry, inside)))
}
