package inspect

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// impliedRules reports rules that can all be deleted together. Of two that imply each other, it is the later.
func (l *linter) impliedRules(rules []*twolc.Rule) (findings []Finding) {
	if !l.wants(ImpliedRule) {
		return nil
	}
	needed := make([]answer, len(rules))
	budget.Each(len(rules), func(i int) {
		l.budget.Report("looking for implied rules", i, len(rules))
		needed[i], _ = l.needed(rules[i : i+1])
	})
	var gone []*twolc.Rule
	for i, rule := range slices.Backward(rules) {
		var proofs []solve.Query
		if needed[i] == never {
			needed[i], proofs = l.needed(append(slices.Clip(gone), rule))
		}
		switch needed[i] {
		case found:
		case unsettled:
			l.leaveOpen(whetherImplied, rule)
		case never:
			gone = append(gone, rule)
			findings = append(findings, Finding{
				Position: l.Position(rule), Kind: ImpliedRule, Severity: Note, Rules: l.impliers(rule, proofs),
				Message: quoted(rule) + " follows from other rules: deleting it changes nothing",
			})
		}
	}
	return findings
}

// needed says whether deleting the rules changes the accepted words. If it never
// does, it returns the questions that showed the last of them to forbid nothing more.
func (l *linter) needed(gone []*twolc.Rule) (_ answer, proofs []solve.Query) {
	last, deleted := gone[len(gone)-1], l.ownedBy(gone...)
	if l.doesMoreThanConstrain(last, deleted) {
		return found, nil
	}
	best := never
	for i, half := range l.Halves {
		if !slices.ContainsFunc(half.Variants, func(v *twolc.Variant) bool { return slices.Contains(gone, v.Rule) }) {
			continue
		}
		_, q, result := l.ask(func(b *budget.Budget) solve.Query {
			if deleted(i) {
				return solve.Query{Must: []*dfa.DFA{dfa.Not(b, half.DFA, l.All)}, About: half.Targets, Without: deleted, Hasty: true}
			}
			// The contexts of => are united, so without some of them the half forbids more.
			var places []*dfa.DFA
			for _, v := range half.Variants {
				if !slices.Contains(gone, v.Rule) {
					places = append(places, l.Places(v.Contexts, v.Exceptions, v.Sees))
				}
			}
			return solve.Query{Must: []*dfa.DFA{dfa.Not(b, l.Demand(b, half, dfa.Union(b, places...)), l.All)}, About: half.Targets, Hasty: true}
		})
		if best = max(best, result); best == found {
			break
		}
		if deleted(i) && half.Variants[0].Rule == last {
			proofs = append(proofs, q)
		}
	}
	return best, proofs
}

// doesMoreThanConstrain reports whether a rule declares a pair, takes part in
// resolving a conflict, or keeps an insertion inside the edges of the word.
func (l *linter) doesMoreThanConstrain(rule *twolc.Rule, deleted func(constraint int) bool) bool {
	for _, offset := range l.Mentions {
		if rule.From <= offset && offset < rule.To {
			return true
		}
	}
	own := func(half *twolc.Half) bool { return half.Variants[0].Rule == rule }
	for i, half := range l.Halves {
		if len(half.Yields) > 0 && (own(half) || slices.ContainsFunc(half.Yields, own)) ||
			!l.Framed && half.Arrow == syntax.Restricts && half.Centre() != dfa.None && l.IsInsertion(half.Centre()) && deleted(i) {
			return true
		}
	}
	return !l.HasAlphabet // every symbol that a rule mentions is then declared by it
}

// impliers returns the rule, and then those that it follows from, as far as they can be found.
func (l *linter) impliers(rule *twolc.Rule, proofs []solve.Query) []fst.Rule {
	var indexes []int
	b := l.budget.Attempt(questionStates)
	for _, q := range proofs {
		indexes = append(indexes, l.judge.Blockers(b, q)...)
	}
	if slices.Sort(indexes); b.Err() != nil {
		indexes = nil
	}
	others := slices.DeleteFunc(l.rulesAt(slices.Compact(indexes)), func(other fst.Rule) bool { return other == l.rule(rule) })
	return append([]fst.Rule{l.rule(rule)}, others...)
}
