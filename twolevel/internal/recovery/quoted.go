package recovery

// This file has the rule that a table's name quotes.

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// quoted returns the halves of the rule in a table's name, and all letters with an upper symbol of its centre.
func (r *recoverer) quoted(index int) (rules []*rule, centres dfa.Set) {
	table := r.Tables[index]
	text, quotes := r.QuotedRule(r.budget, table.Origin.Name)
	if !quotes {
		if centres = r.Restricted(table); centres.IsEmpty() {
			centres = r.named(table)
		}
		return nil, centres.Or(r.rivalsOf(centres))
	}
	g, err := twolc.Read(source.New("", r.Header()+text.Text))
	if err != nil {
		return nil, centres
	}
	own := func(letters dfa.Set) dfa.Set {
		return dfa.SetWhere(r.edge+1, func(letter int) bool {
			return letter < r.edge && letters.Has(twolc.UnknownLetter+1+letter) || letter == r.edge && letters.Has(g.Edge())
		})
	}
	for _, v := range g.Rules[0].Variants {
		centre := own(dfa.SetOf(max(v.Centre, twolc.UnknownLetter)))
		if centres = centres.Or(centre).Or(r.rivalsOf(centre)); centre.IsEmpty() {
			continue
		}
		var clauses []clause
		for _, c := range v.Contexts {
			mapped := func(e *regex.Expr) *regex.Expr {
				return r.pool.Map(e, func(letters dfa.Set) *regex.Expr { return r.pool.Letters(own(letters)) })
			}
			clauses = append(clauses, clause{context: context{mapped(c[regex.Left]), mapped(c[regex.Right])}})
		}
		add := func(wanted, arrow syntax.Arrow, centre dfa.Set) {
			if v.Rule.Arrow&wanted != 0 {
				rules = append(rules, &rule{table: index, centre: centre, arrow: arrow, clauses: clauses, doubt: quotedRule})
			}
		}
		add(syntax.Restricts, syntax.Restricts, centre)
		add(syntax.Excludes, syntax.Excludes, centre)
		if rivals := r.rivalsOf(centre); !rivals.IsEmpty() {
			add(syntax.Coerces, syntax.Excludes, rivals)
		}
		if r.Pairs[centre.First()].Upper == sparse.Epsilon {
			add(syntax.Coerces, syntax.Excludes, dfa.Set{})
		}
	}
	return rules, centres
}

// holdsAsQuoted reports whether a clause holds in the shortest word that has a context of a quoted rule.
func (r *recoverer) holdsAsQuoted(c clause, quoted *rule) bool {
	return slices.ContainsFunc(quoted.clauses, func(q clause) bool {
		word, found := r.placesOf(q.context).Shortest()
		return found && r.placesOf(c.context).Accepts(word)
	})
}
