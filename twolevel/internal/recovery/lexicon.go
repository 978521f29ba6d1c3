package recovery

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// withoutUnseenLapses returns rules whose exclusions lack the long exceptions that no alignment of a lexicon's words shows, and the words that they allow.
// Such an exception is a slip of its table, and would otherwise become a scan.
func (r *recoverer) withoutUnseenLapses(rules []*rule, lexicon *solve.Corpus) (_ []*rule, whole words) {
	whole = r.whole
	for i := range rules {
		for k, c := range rules[i].clauses {
			if rules[i].arrow != syntax.Excludes || !slices.ContainsFunc(c.except, r.isLong) {
				continue
			}
			c.except = slices.DeleteFunc(slices.Clone(c.except), r.isLong)
			plainer := rules[i].with(slices.Replace(slices.Clone(rules[i].clauses), k, k+1, c))
			d := r.keptAutomaton(plainer)
			if _, unseen := r.find(r.whole, solve.Query{Must: []*dfa.DFA{d.Complement(r.All)}, Corpus: lexicon, Hasty: true}); unseen {
				rules[i], whole = plainer, r.among(whole, d)
			}
		}
	}
	return rules, whole
}

// withoutUnseenScans returns rules with the contexts that were meant wherever no alignment of a lexicon's words shows a miss, and the words that they allow.
func (r *recoverer) withoutUnseenScans(rules []*rule, lexicon *solve.Corpus) (_ []*rule, whole words) {
	whole = r.whole
	isSeen := func(w words) bool {
		_, unseen := r.find(w, solve.Query{Corpus: lexicon, Hasty: true})
		return !unseen
	}
	for _, s := range r.scans {
		plainer := r.unscanned(rules, s)
		if slices.Equal(rules, plainer) {
			continue
		}
		if differences := r.differences(rules, plainer); !slices.ContainsFunc(differences[:], isSeen) {
			rules, whole = plainer, r.allowedBy(plainer)
		}
	}
	return rules, whole
}
