package rewrite

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// fates say what became of each rule.
type fates interface {
	form(*twolc.Rule) (_ Form, reason string)
	whyDropped(*twolc.Rule) string
	dependsOn(*twolc.Rule) []*twolc.Rule
}

func (m *migrator) rules(c *candidate) []Rule {
	rules := make([]Rule, len(m.compiled.Rules))
	for i, rule := range m.compiled.Rules {
		rules[i] = Rule{Rule: m.compiled.Origin(rule), Source: m.source(rule)}
		var texts []string
		for _, step := range c.Steps {
			if slices.Contains(step.Rules, rule) {
				rules[i].Defines, texts = append(rules[i].Defines, step.Name), append(texts, step.TextFor(rule))
			}
		}
		rules[i].Text = strings.Join(texts, "\n")
		if rules[i].Form, rules[i].Reason = c.fates.form(rule); texts == nil {
			rules[i].Form, rules[i].Reason = Dropped, c.fates.whyDropped(rule)
		}
		for _, needed := range c.fates.dependsOn(rule) {
			rules[i].DependsOn = append(rules[i].DependsOn, needed.Index)
		}
		slices.Sort(rules[i].DependsOn)
	}
	return rules
}

func whyDropped(tape *plan.Tape, rule *twolc.Rule, onLexicon, plain bool) string {
	onlyDefaults := !slices.ContainsFunc(rule.Variants, func(v *twolc.Variant) bool { return v.Long != nil || tape.IsMark(v.Centre) })
	switch {
	case len(rule.Variants) == 0:
		return "its centre matches no feasible pair"
	case plain && (onlyDefaults || rule.Arrow == syntax.Excludes):
		return "it only blocks words, which a plain script need not"
	case onlyDefaults && rule.Arrow != syntax.Excludes:
		return "its pair is the default, which stands wherever no other rule applies"
	case onLexicon:
		return "it makes no difference to any word of the lexicon"
	}
	return "the other steps already ensure what it demands"
}

// draftFates reads the fates of the rules off a draft.
type draftFates struct {
	*draft.Draft
	MigrateOptions
}

func (f draftFates) dependsOn(rule *twolc.Rule) []*twolc.Rule { return f.DependsOn[rule] }

func (f draftFates) whyDropped(rule *twolc.Rule) string {
	return whyDropped(f.Tape, rule, f.Lexicon != nil, f.Plain)
}

func (f draftFates) form(rule *twolc.Rule) (form Form, reason string) {
	const rejects = "it marks the words that it rejects, for the filter at the end"
	switch {
	case rule.IsTable():
		return Checked, "a filter follows the table state by state"
	case slices.ContainsFunc(f.Sieves, func(s draft.Sieve) bool { return s.Rules()[0] == rule }):
		return Checked, "a filter at the end, since its centre is not one pair"
	}
	form, reason = Replace, rejects
	for _, step := range f.Steps {
		for _, part := range step.Parts {
			switch {
			case part.Rule != rule || step.Guess || step.Spells || part.Catches || step.Slip && reason != rejects:
			case part.Confirms:
				return Checked, "guessed, then confirmed" + because(f.Watchers(part, true), "must see the result before the rule can apply")
			default:
				reason = describe(step) + because(f.Watchers(part, false), "needs its mark")
			}
		}
	}
	return form, reason
}

func describe(step *draft.Step) string {
	switch {
	case step.Optional && step.Feeding != plan.FeedsNothing:
		return "an optional replace rule whose context sees the step's own changes"
	case step.Feeding == plan.FeedsLeftContext:
		return "a replace rule with //, since its left context sees the step's own changes"
	case step.Feeding == plan.FeedsRightContext:
		return `a replace rule with \\, since its right context sees the step's own changes`
	case step.Optional:
		return "an optional replace rule"
	case len(step.Parts) > 1:
		return "a part of a parallel rule"
	}
	return "a replace rule"
}

func because(rules []*twolc.Rule, clause string) string {
	if len(rules) == 0 {
		return ""
	}
	return "; " + emit.Titles(rules[:1]) + " " + clause
}
