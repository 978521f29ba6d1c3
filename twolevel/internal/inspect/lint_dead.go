package inspect

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// deadRules reports the rules and contexts that fire in no accepted word, and returns the other rules.
func (l *linter) deadRules() (_ []Finding, live []*twolc.Rule) {
	if !l.wants(DeadRule, DeadContext, ImpliedRule) {
		return nil, nil
	}
	byRule := make([][]Finding, len(l.Rules))
	budget.Each(len(l.Rules), func(i int) {
		l.budget.Report("looking for dead rules", i, len(l.Rules))
		byRule[i] = l.deadParts(l.Rules[i])
	})
	for i, findings := range byRule {
		if len(findings) == 0 || findings[0].Kind != DeadRule {
			live = append(live, l.Rules[i])
		}
	}
	return slices.Concat(byRule...), live
}

func (l *linter) deadParts(rule *twolc.Rule) (findings []Finding) {
	var dead, live []trigger
	for context, syntax := range rule.Contexts {
		triggers := triggersOf(rule, context)
		switch l.fires(triggers, nil) {
		case never:
			dead = append(dead, triggers...)
			findings = append(findings, Finding{Position: l.File.Position(syntax.From), Kind: DeadContext, Message: fmt.Sprintf("context %d of %s", context+1, quoted(rule))})
			continue
		case unsettled:
			l.leaveOpen(whetherFires, rule)
		case found:
		}
		if live = append(live, triggers...); !l.wants(DeadContext) && l.reach == nil {
			return nil
		}
	}
	if len(rule.Contexts) == 0 {
		return nil // the reader warns of it, and with => it still forbids its centre
	}
	if len(findings) == len(rule.Contexts) {
		return []Finding{l.withCause(Finding{Position: l.Position(rule), Kind: DeadRule, Message: quoted(rule)}, rule, dead)}
	}
	for i := range findings {
		findings[i] = l.withCause(findings[i], rule, dead[i*len(rule.Variants):][:len(rule.Variants)])
	}
	if l.reach != nil && rule.Arrow != syntax.Excludes && l.fires(live, l.reach.accepted) == never {
		findings = append(findings, Finding{
			Position: l.Position(rule), Kind: DeadRule, Severity: Note, Rules: []fst.Rule{l.rule(rule)},
			Message: quoted(rule) + " fires in no word of the lexicon",
		})
	}
	return findings
}

// fires says whether any of the triggers does. The corpus may be nil.
func (l *linter) fires(triggers []trigger, words *solve.Corpus) answer {
	best := never
	for i := 0; i < len(triggers) && best != found; i++ {
		_, _, result := l.ask(func(b *budget.Budget) solve.Query {
			q := l.firingQuery(b, triggers[i], triggers[i].Rule.Arrow == syntax.Excludes)
			q.Hasty, q.Corpus = true, words
			return q
		})
		best = max(best, result)
	}
	return best
}

// withCause completes a finding whose message names what is dead.
func (l *linter) withCause(f Finding, rule *twolc.Rule, triggers []trigger) Finding {
	f.Severity, f.Rules = Warning, []fst.Rule{l.rule(rule)}
	possible := slices.IndexFunc(triggers, func(t trigger) bool { return !l.placesOf(t).IsEmpty() })
	switch {
	case len(triggers) == 0:
		f.Message += " never fires: its centre matches no feasible pair"
		return f
	case possible < 0 && len(rule.Exceptions) > 0:
		f.Message += " never fires: outside the exceptions, no string of pairs matches it"
		return f
	case possible < 0:
		f.Message += " never fires: no string of pairs matches it"
		return f
	}
	b := l.budget.Attempt(questionStates)
	blockers := l.judge.Blockers(b, l.firingQuery(b, triggers[possible], rule.Arrow == syntax.Excludes))
	f.Message += " never fires: the rules reject every word in which it would"
	if b.Err() == nil {
		f.Rules = append(f.Rules, slices.DeleteFunc(l.rulesAt(blockers), func(other fst.Rule) bool { return other == f.Rules[0] })...)
	}
	return f
}
