package recovery

// This file explains by a word each part of a rule that the table's author is unlikely to have meant.

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// explained gives a note to each check, and to each context of a restriction that goes beyond its table's name.
func (r *recoverer) explained(rules []*rule) []*rule {
	for i, u := range rules {
		clauses := slices.Clone(u.clauses)
		isOneOfMany := slices.ContainsFunc(rules, func(other *rule) bool { return other != u && other.table == u.table && other.arrow == u.arrow })
		for k := range clauses {
			without := u.with(slices.Delete(slices.Clone(u.clauses), k, k+1))
			switch {
			case u.checks:
				if words, known := r.duty(slices.Replace(slices.Clone(rules), i, i+1, without), len(rules), r.whole); known {
					clauses[k].note = r.example("An exception that the table makes: it refuses ", words)
				}
			// Notes would keep the rules of a table from sharing a where clause.
			case u.arrow == syntax.Restricts && !isOneOfMany && r.isBeyondName(u, clauses[k]):
				clauses[k].note = r.example("Not in the name of the table, so perhaps a slip: it allows ", dfa.Minus(r.budget, r.whole, r.automaton(without)))
			}
		}
		rules[i] = u.with(clauses)
	}
	return rules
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
func (r *recoverer) example(sentence string, words *dfa.DFA) string {
	word, found := words.Shortest()
	if !found {
		return ""
	}
	pairs := sparse.Spelled(r.Pairs, word)
	return sentence + strings.Join(sparse.Uppers(pairs), "") + " → " + strings.Join(sparse.Lowers(pairs), "")
}
