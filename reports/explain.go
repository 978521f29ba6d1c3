package reports

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// Explain reports which rules made or blocked the outputs of a word.
type Explain struct {
	File        string
	Explanation fst.Explanation
}

func (e Explain) verdict() (string, layout.Tone) {
	if e.Explanation.Blockage != nil || len(e.Explanation.Derivations) == 0 {
		return "blocked", layout.Bad
	}
	return "allowed", layout.Good
}

func (e Explain) document(Format) layout.Document {
	explanation := e.Explanation
	verdict, tone := e.verdict()
	headline := e.headline(tone == layout.Bad)
	var summary fields
	var rejections []layout.Item
	if blockage := explanation.Blockage; blockage != nil {
		summary.add("blocked by", commaList(each(blockage.Rules, ruleReference)))
		summary.add("cause", prose(blockage.Reason))
		rejections = each(blockage.Rejections, e.rejectionItem)
	}
	if explanation.Cut {
		summary.add("cut short", prose("there are more than the "+count(len(explanation.Derivations), "output")+" shown"))
	}
	outputs := each(explanation.Derivations, func(derivation fst.Derivation) layout.Item {
		return layout.Item{Label: "output", Tone: layout.Good, Title: word(derivation.Output), Fields: e.derivationFields(derivation, -1)}
	})
	only := layout.Case{
		Name: explanation.Input, File: e.File, Message: headline.String(),
		Details: slices.Concat([]layout.Item{{Title: headline, Fields: summary}}, rejections, outputs),
	}
	if tone == layout.Bad {
		only.Result = layout.Fail
	}
	return layout.Document{
		Command: "explain", Subject: e.File, Verdict: verdict, Tone: tone, Headline: headline, Summary: summary,
		Sections: []layout.Section{{Title: "Where the rules object", Items: rejections}, {Title: "Outputs", Items: outputs}},
		Cases:    []layout.Case{only},
	}
}

func (e Explain) headline(blocked bool) layout.Text {
	explanation := e.Explanation
	var predicate layout.Text
	switch {
	case explanation.Expected != nil && blocked:
		predicate = concat(prose(" does not give "), word(*explanation.Expected))
	case explanation.Expected != nil:
		predicate = concat(prose(" gives "), word(*explanation.Expected))
	case blocked:
		predicate = prose(" has no output")
	case explanation.Cut:
		predicate = prose(" has more than " + count(len(explanation.Derivations), "output"))
	default:
		predicate = prose(" has " + count(len(explanation.Derivations), "output"))
	}
	return concat(word(explanation.Input), predicate, prose(" in "), code(e.File))
}

func (e Explain) rejectionItem(rejection fst.Rejection) layout.Item {
	lines := e.derivationFields(rejection.Derivation, rejection.At)
	lines.add("rejected by", ruleReference(rejection.Rule))
	return layout.Item{Label: "rejected", Tone: layout.Bad, Title: word(rejection.Output), Fields: lines}
}

func (e Explain) derivationFields(derivation fst.Derivation, at int) fields {
	var lines fields
	lines.addPairs(derivation.Pairs, at)
	for _, licence := range derivation.Licences {
		pair := derivation.Pairs[licence.At]
		label := symbol(pair.Upper) + ":" + symbol(pair.Lower)
		if len(licence.Rules) == 0 {
			lines.add(label, faint("no rule restricts this pair"))
		}
		lines.addRules(label, licence.Rules)
	}
	before := e.Explanation.Input
	for _, step := range derivation.Steps {
		after := contrastOutputs(fst.Outputs{Words: []string{step.Word}}, fst.Outputs{Words: []string{before}}, nil)
		lines.add("becomes", concat(after, faint(" by "), ruleReference(step.Stage)))
		before = step.Word
	}
	return lines
}
