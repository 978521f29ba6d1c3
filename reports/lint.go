package reports

import (
	"github.com/twol2rx/twol2rx/internal/report"
	"github.com/twol2rx/twol2rx/twolevel"
)

// Lint reports what is suspicious in a grammar.
type Lint struct {
	Grammar string
	// Lexicon names the lexicon that the findings are limited to, or is empty.
	Lexicon  string
	Findings []twolevel.Finding
	// Strict makes warnings count as failures.
	Strict bool
}

// The verdicts of lint, test and audit.
const (
	passed = "passed"
	failed = "failed"
)

func passOrFail(ok bool) (verdict string, tone report.Tone) {
	if ok {
		return passed, report.Good
	}
	return failed, report.Bad
}

func (l Lint) verdict() (string, report.Tone) {
	return passOrFail(!l.Strict || countSeverity(l.Findings, twolevel.Warning) == 0)
}

func (l Lint) document(Format) report.Document {
	verdict, tone := l.verdict()
	if warnings := countSeverity(l.Findings, twolevel.Warning); warnings > 0 && !l.Strict {
		verdict, tone = "passed with warnings", report.Caution
	}
	var summary fields
	if l.Lexicon != "" {
		summary.add("scope", concat(prose("only what the words of "), code(l.Lexicon), prose(" can reach")))
	}
	cases := findingCases(l.Findings, l.Strict)
	if len(cases) == 0 {
		cases = []report.Case{{Name: l.Grammar + " has no findings", File: l.Grammar}}
	}
	return report.Document{
		Command: "lint", Subject: l.Grammar, Verdict: verdict, Tone: tone,
		Headline: concat(code(l.Grammar), prose(" has "+findingCounts(l.Findings))),
		Summary:  summary,
		Sections: []report.Section{findingSection(l.Findings)},
		Cases:    cases,
	}
}

func countSeverity(findings []twolevel.Finding, severity twolevel.Severity) int {
	n := 0
	for _, finding := range findings {
		if finding.Severity == severity {
			n++
		}
	}
	return n
}

func findingCounts(findings []twolevel.Finding) string {
	if len(findings) == 0 {
		return "no findings"
	}
	return count(countSeverity(findings, twolevel.Warning), "warning") + " and " + count(countSeverity(findings, twolevel.Note), "note")
}

func findingSection(findings []twolevel.Finding) report.Section {
	return report.Section{Title: "Findings", Items: each(findings, findingItem)}
}

func findingItem(finding twolevel.Finding) report.Item {
	var lines fields
	lines.addRules("rule", finding.Rules)
	if witness := finding.Witness; witness != nil {
		lines.add("word", word(witness.Input))
		lines.add("analysis", code(witness.Analysis))
		lines.add("gives", outputList(witness.Outputs, word))
		lines.addPairs(witness.Pairs, witness.At)
	}
	lines.add("hint", prose(finding.Hint))
	item := report.Item{
		Place: place(finding.Position), Label: string(finding.Severity),
		Title:  concat(prose(finding.Message), faint(" ("+string(finding.Kind)+")")),
		Fields: lines,
	}
	if finding.Severity == twolevel.Warning {
		item.Tone = report.Caution
	}
	return item
}

func findingCases(findings []twolevel.Finding, strict bool) []report.Case {
	return each(findings, func(finding twolevel.Finding) report.Case {
		c := report.Case{
			Name: place(finding.Position) + ": " + string(finding.Kind), File: finding.File, Line: finding.Line,
			Message: finding.Message, Details: []report.Item{findingItem(finding)},
		}
		if strict && finding.Severity == twolevel.Warning {
			c.Result = report.Fail
		}
		return c
	})
}
