package recovery

// This file explains by a word each part of a rule that the table's author is unlikely to have meant.

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// slipNote starts the note on such a part.
const slipNote = "Perhaps a slip: "

// explained gives a note to each check, and to each context of a restriction that goes beyond its table's name.
func (r *recoverer) explained(rules []*rule) []*rule {
	for i, u := range rules {
		clauses := slices.Clone(u.clauses)
		isOneOfMany := slices.ContainsFunc(rules, func(other *rule) bool { return other != u && other.table == u.table && other.arrow == u.arrow })
		for k := range clauses {
			without := u.with(slices.Delete(slices.Clone(u.clauses), k, k+1))
			switch {
			case u.checks:
				clauses[k].note = r.example(r.noteOnCheck(u, clauses[k]), r.slipping(slices.Replace(slices.Clone(rules), i, i+1, without), u))
			// Notes would keep the rules of a table from sharing a where clause.
			case u.arrow == syntax.Restricts && !isOneOfMany && r.isBeyondName(u, clauses[k]):
				clauses[k].note = r.example(slipNote+"unlike the rule in its name, the table allows ", r.among(r.whole, r.automaton(without).Complement(r.All)))
			}
		}
		rules[i] = u.with(clauses)
	}
	return rules
}

// noteOnCheck starts the note on a clause of a check. A short exception may well be meant, unless the table's name has a rule without it.
func (r *recoverer) noteOnCheck(u *rule, c clause) string {
	if quoted, _ := r.quoted(u.table); quoted != nil || r.hasFinePrint(u.with([]clause{c})) {
		return slipNote + "the table refuses "
	}
	return "An exception that the table makes: it refuses "
}

// isBeyondName reports whether the rule in a table's name has some clauses of a restriction, but not the given one.
func (r *recoverer) isBeyondName(u *rule, c clause) bool {
	quoted, _ := r.quoted(u.table)
	isQuoted := func(c clause) bool {
		word, _ := r.placesOf(c.context).Shortest()
		return slices.ContainsFunc(quoted, func(q *rule) bool { return r.places(q.clauses).Accepts(word) || r.holdsAsQuoted(c, q) })
	}
	return !isQuoted(c) && slices.ContainsFunc(u.clauses, isQuoted)
}

// example ends a sentence with the two sides of the shortest of some words. It returns "" if there is none.
func (r *recoverer) example(sentence string, w words) string {
	word, _ := r.find(w, solve.Query{})
	if word == nil {
		return ""
	}
	pairs := sparse.Spelled(r.Pairs, word)
	return sentence + strings.Join(sparse.Uppers(pairs), "") + " → " + strings.Join(sparse.Lowers(pairs), "")
}
