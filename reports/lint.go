package reports

import (
	"github.com/twol2rx/twol2rx/reports/internal/layout"
	"github.com/twol2rx/twol2rx/twolevel"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Lint reports what is suspicious in a grammar.
type Lint struct {
	Grammar string
	// Lexicon names the lexicon that the findings are limited to, or is empty.
	Lexicon  string
	Findings []twolevel.Finding
	// Strict makes warnings count as failures.
	Strict bool
	// Syntax, if not nil, lets [SARIF] mark the whole of the rule, context or symbol that a finding is about.
	Syntax *syntax.Tree
}

// The verdicts of lint, test and audit.
const (
	passed = "passed"
	failed = "failed"
)

func passOrFail(ok bool) (verdict string, tone layout.Tone) {
	if ok {
		return passed, layout.Good
	}
	return failed, layout.Bad
}

func (l Lint) verdict() (string, layout.Tone) {
	return passOrFail(!l.Strict || countSeverity(l.Findings, twolevel.Warning) == 0)
}

func (l Lint) document(Format) layout.Document {
	verdict, tone := l.verdict()
	if warnings := countSeverity(l.Findings, twolevel.Warning); warnings > 0 && !l.Strict {
		verdict, tone = "passed with warnings", layout.Caution
	}
	var summary fields
	if l.Lexicon != "" {
		summary.add("scope", concat(prose("only what the words of "), code(l.Lexicon), prose(" can reach")))
	}
	cases := findingCases(l.Findings, l.Strict)
	if len(cases) == 0 {
		cases = []layout.Case{{Name: l.Grammar + " has no findings", File: l.Grammar}}
	}
	return layout.Document{
		Command: "lint", Subject: l.Grammar, Verdict: verdict, Tone: tone,
		Headline: concat(code(l.Grammar), prose(" has "+findingCounts(l.Findings))),
		Summary:  summary,
		Sections: []layout.Section{findingSection(l.Findings)},
		Cases:    cases,
	}
}

func countSeverity(findings []twolevel.Finding, severity twolevel.Severity) int {
	return countIf(findings, func(f twolevel.Finding) bool { return f.Severity == severity })
}

func findingCounts(findings []twolevel.Finding) string {
	if len(findings) == 0 {
		return "no findings"
	}
	return count(countSeverity(findings, twolevel.Warning), "warning") + " and " + count(countSeverity(findings, twolevel.Note), "note")
}

func findingSection(findings []twolevel.Finding) layout.Section {
	return layout.Section{Title: "Findings", Items: each(findings, findingItem)}
}

func findingItem(finding twolevel.Finding) layout.Item {
	var lines fields
	lines.addRules("rule", finding.Rules)
	if witness := finding.Witness; witness != nil {
		lines.add("word", word(witness.Input))
		lines.add("analysis", code(witness.Analysis))
		lines.add("gives", outputList(witness.Outputs, word))
		lines.addPairs(witness.Pairs, witness.At)
	}
	lines.add("hint", prose(finding.Hint))
	item := layout.Item{
		Place: place(finding.Position), Label: string(finding.Severity),
		Title:  concat(prose(finding.Message), faint(" ("+string(finding.Kind)+")")),
		Fields: lines,
	}
	if finding.Severity == twolevel.Warning {
		item.Tone = layout.Caution
	}
	return item
}

func findingCases(findings []twolevel.Finding, strict bool) []layout.Case {
	return each(findings, func(finding twolevel.Finding) layout.Case {
		c := layout.Case{
			Name: place(finding.Position) + ": " + string(finding.Kind), File: finding.File, Line: finding.Line,
			Message: finding.Message, Details: []layout.Item{findingItem(finding)},
		}
		if strict && finding.Severity == twolevel.Warning {
			c.Result = layout.Fail
		}
		return c
	})
}
