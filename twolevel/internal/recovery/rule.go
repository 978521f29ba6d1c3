package recovery

import (
	"math"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const bothArrows = syntax.Restricts | syntax.Coerces

// A rule restricts or excludes its centre. It is not changed once made.
type rule struct {
	table int
	// centre is empty for a rule about the gaps between letters, which only an insertion can fill.
	centre dfa.Set
	// arrow is Excludes or Restricts. With bothArrows, the rule restricts its centre and excludes the rivals of that.
	arrow   syntax.Arrow
	clauses []clause
	// doubt is higher for a rule that is less likely to be what the table's author meant.
	doubt int
	// favours, if not empty, are the changes that an exclusion is there to force.
	favours dfa.Set
	// checks means that it excludes what a widened restriction lets in.
	checks bool
}

// A context is a left and a right side, by regex.Side.
type context [2]*regex.Expr

func (c context) isEverywhere() bool { return c[regex.Left].IsEpsilon() && c[regex.Right].IsEpsilon() }

// A clause holds in its context, unless one of its exceptions does.
type clause struct {
	context
	except []context
	// note is a comment on it, or empty.
	note string
}

func (u *rule) with(clauses []clause) *rule {
	other := *u
	other.clauses = clauses
	return &other
}

func (r *recoverer) placesOf(c context) *dfa.DFA {
	return r.Between(r.budget, r.sides.Of(c[regex.Left], regex.Left), r.sides.Of(c[regex.Right], regex.Right))
}

// places returns where a rule's clauses hold.
func (r *recoverer) places(clauses []clause) *dfa.DFA {
	b, places := r.budget, dfa.Nothing()
	for _, c := range clauses {
		own := r.placesOf(c.context)
		for _, exception := range c.except {
			own = dfa.Minus(b, own, r.placesOf(exception))
		}
		places = dfa.Union(b, places, own)
	}
	return places
}

// allowedAmong returns those of some places where the restrictions among some rules allow all of some changes.
func (r *recoverer) allowedAmong(places *dfa.DFA, changes dfa.Set, rules []*rule) *dfa.DFA {
	for _, u := range rules {
		if u.arrow == syntax.Restricts && u.centre.Meets(changes) {
			places = dfa.Intersect(r.budget, places, r.places(u.clauses))
		}
	}
	return places
}

// allows reports whether a word obeys a rule. It needs no automaton of the whole rule.
func (r *recoverer) allows(u *rule, word []int) bool {
	holds := func(before, after []int) bool {
		has := func(c context) bool {
			return r.sides.Holds(c[regex.Left], regex.Left, before) && r.sides.Holds(c[regex.Right], regex.Right, after)
		}
		return slices.ContainsFunc(u.clauses, func(c clause) bool { return has(c.context) && !slices.ContainsFunc(c.except, has) })
	}
	var rivals dfa.Set
	if u.arrow == bothArrows {
		rivals = r.rivalsOf(u.centre)
	}
	for at, letter := range word {
		if isOwn := u.centre.Has(letter); (isOwn || rivals.Has(letter)) && holds(word[:at], word[at+1:]) != (isOwn && u.arrow != syntax.Excludes) {
			return false
		}
	}
	for at := 0; u.centre.IsEmpty() && at <= len(word); at++ {
		if holds(word[:at], word[at:]) {
			return false
		}
	}
	return true
}

// automaton returns the words that obey a rule.
func (r *recoverer) automaton(u *rule) *dfa.DFA {
	switch b, places := r.budget, r.places(u.clauses); {
	case u.arrow == syntax.Restricts:
		return r.Restrict(b, u.centre, places)
	case u.arrow == bothArrows:
		return dfa.Intersect(b, r.Restrict(b, u.centre, places), r.Forbid(b, r.rivalsOf(u.centre), places))
	case u.centre.IsEmpty():
		return r.ForbidGaps(b, u.centre, places)
	default:
		return r.Forbid(b, u.centre, places)
	}
}

// perContext is what a context costs besides its sides.
const perContext = 3

// cost is about the length of a rule's text.
func (r *recoverer) cost(u *rule) int {
	const perRule = 6
	total := perRule
	for _, c := range u.clauses {
		total += r.costOfClause(c)
	}
	return total
}

// costOfAll is the cost of some rules, of which those with the same clauses may be written as one.
// To restrict again what is restricted already takes a roundabout rule.
func (r *recoverer) costOfAll(rules []*rule, restricted dfa.Set) (total int) {
	for i, u := range rules {
		isTwin := func(other *rule) bool {
			return sameClauses(u, other) && (u.arrow == other.arrow || u.centre.IsEmpty() || r.rivalsOf(u.centre).Equal(other.centre) || r.rivalsOf(other.centre).Equal(u.centre))
		}
		if !slices.ContainsFunc(rules[:i], isTwin) {
			total += r.cost(u)
		}
		if u.arrow == syntax.Restricts && u.centre.Meets(restricted) {
			total += r.cost(u) / 2
		}
	}
	return total
}

func (r *recoverer) costOfClause(c clause) (total int) {
	for _, each := range slices.Concat([]context{c.context}, c.except) {
		total += perContext + r.costOfLeft(each[regex.Left]) + r.costOf(each[regex.Right])
	}
	return total + len(c.except)
}

func (r *recoverer) costOf(e *regex.Expr) int {
	if e.Op == regex.Letters {
		return r.sets.name(e.Set).cost
	}
	total, known := r.costs[e]
	if !known {
		if e.Op != regex.Concat {
			total++
		}
		for _, arg := range e.Args {
			total = min(total+r.costOf(arg), math.MaxInt32)
		}
		r.costs[e] = total
	}
	return total
}

// isLong reports whether a side of a context is too long to be read as part of a rule.
func (r *recoverer) isLong(c context) bool {
	return max(r.costOfLeft(c[regex.Left]), r.costOf(c[regex.Right])) > longestRead
}

func restrictedBy(rules []*rule) (letters dfa.Set) {
	for _, u := range rules {
		if u != nil && u.arrow&syntax.Restricts != 0 {
			letters = letters.Or(u.centre)
		}
	}
	return letters
}
