package recovery

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// withoutUnseenLapses returns rules whose exclusions lack the long exceptions that no alignment of some words shows, and their product.
// Such an exception is a slip of its table, and would otherwise become a scan.
func (r *recoverer) withoutUnseenLapses(rules []*rule, words *solve.Corpus) (_ []*rule, whole *dfa.DFA) {
	whole = r.whole
	for i := range rules {
		for k, c := range rules[i].clauses {
			if rules[i].arrow != syntax.Excludes || !slices.ContainsFunc(c.except, r.isLong) {
				continue
			}
			c.except = slices.DeleteFunc(slices.Clone(c.except), r.isLong)
			plainer := slices.Clone(rules)
			plainer[i] = rules[i].with(slices.Replace(slices.Clone(rules[i].clauses), k, k+1, c))
			product, known := r.product(plainer)
			if !known {
				continue
			}
			if _, differs := words.Find(r.budget, dfa.Disagreement(r.budget, product, r.whole), dfa.None); !differs {
				rules, whole = plainer, product
			}
		}
	}
	return rules, whole
}
