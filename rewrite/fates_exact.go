package rewrite

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// planFates reads the fates of the rules off a plan of the exact construction.
type planFates struct {
	*plan.Plan
	onLexicon bool
}

func (f planFates) dependsOn(rule *twolc.Rule) []*twolc.Rule { return f.DependsOn[rule] }

func (f planFates) form(rule *twolc.Rule) (Form, string) {
	var own *plan.Pass
	var chained bool
	var chosen dfa.Set // the pairs that stand or not by a choice
	for _, stage := range f.Stages {
		for _, piece := range stage.Pieces {
			if stage.Optional {
				chosen = chosen.With(piece.Letters[0]).Or(f.Rivals(piece.Letters[0]))
			}
			if stage.Guess && slices.Contains(piece.Rules, rule) {
				return Checked, "guessed, then checked: " + emit.WhyGuessed(stage)
			}
			if slices.Contains(piece.Rules, rule) {
				own, chained = stage, chained || len(piece.Letters) > 1
			}
		}
	}
	filtered := false
	for _, filter := range f.Filters {
		if !slices.Contains(filter.Rules(), rule) {
			continue
		}
		if filtered = true; filter.Half.Targets.Meets(chosen) && own == nil {
			return Checked, "a filter on pairs that earlier steps make optionally"
		}
	}
	switch {
	case own == nil && filtered:
		return Replace, "a filter that only rejects words; nothing is guessed"
	case own == nil:
		return Dropped, f.whyDropped(rule)
	case filtered:
		return Replace, f.describe(own, rule, chained) + ", and a filter for the words that the rule rejects"
	}
	return Replace, f.describe(own, rule, chained)
}

func (f planFates) describe(stage *plan.Pass, rule *twolc.Rule, chained bool) string {
	switch {
	case chained && stage.Optional:
		return "one optional replacement with the change next to it: each waits for the other, so the grammar allows both or neither"
	case chained:
		return "one replacement together with the change next to it"
	case stage.Feeding == plan.FeedsLeftContext:
		return "a replace rule with //, since its left context sees its own changes"
	case stage.Feeding == plan.FeedsRightContext:
		return `a replace rule with \\, since its right context sees its own changes`
	case stage.Optional:
		return "an optional replace rule"
	}
	for _, piece := range stage.Pieces {
		if watcher := f.Watchers[piece.Letters[0]]; watcher != nil && slices.Contains(piece.Rules, rule) {
			return "writes a mark, which " + emit.Titles([]*twolc.Rule{watcher}) + " needs"
		}
	}
	if slices.ContainsFunc(stage.Pieces, func(piece *plan.Piece) bool { return !f.Plain.Has(piece.Letters[0]) }) {
		return "writes a mark"
	}
	return "writes plain symbols"
}

func (f planFates) whyDropped(rule *twolc.Rule) string {
	return whyDropped(f.Tape, rule, f.onLexicon, false)
}
