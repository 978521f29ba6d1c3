package reports

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/report"
	"github.com/twol2rx/twol2rx/rewrite/synth"
	"github.com/twol2rx/twol2rx/twolevel"
)

// Migrate reports what became of each rule of a grammar, and whether the script was proved.
type Migrate struct {
	// Grammar and Script name the files. Script is empty if it was not written to one.
	Grammar, Script string
	// Migration must not be nil.
	Migration *synth.Migration
	// Findings are what the migration uncovered.
	Findings []twolevel.Finding
}

var formTones = map[synth.Form]report.Tone{synth.Replace: report.Good, synth.Checked: report.Caution}

func (m Migrate) document(format Format) report.Document {
	migration := m.Migration
	proof := proofOf(migration)
	script := prose("its script")
	if m.Script != "" {
		script = code(m.Script)
	}
	summary := proof.summary()
	summary.add("rules", prose(formCounts(migration.Rules)))
	if migration.SourceSize > 0 {
		summary.add("size", prose(fmt.Sprintf("%.1f times the grammar (%d and %d characters)",
			float64(migration.ScriptSize)/float64(migration.SourceSize), migration.ScriptSize, migration.SourceSize)))
	}
	rules := []report.Section{{Title: "Rules", Table: ruleTable(migration.Rules)}}
	if format == HTML {
		rules = ruleGallery(migration.Rules)
	}
	verdict := proof.testCase(m.Grammar + " equals its script")
	verdict.File = m.Grammar
	return report.Document{
		Command: "migrate", Subject: m.Grammar,
		Verdict: string(proof.Verdict), Tone: verdictTones[proof.Verdict],
		Headline: proof.headline(concat(code(m.Grammar), prose(" and "), script)),
		Summary:  summary,
		Sections: slices.Concat([]report.Section{proof.counterexamples(), findingSection(m.Findings)}, rules),
		Cases:    append([]report.Case{verdict}, findingCases(m.Findings, false)...),
	}
}

func proofOf(migration *synth.Migration) comparison {
	return comparison{migration.Proof, "grammar", "script"}
}

func countForm(rules []synth.Rule, form synth.Form) int {
	n := 0
	for _, rule := range rules {
		if rule.Form == form {
			n++
		}
	}
	return n
}

func formCounts(rules []synth.Rule) string {
	var parts []string
	for _, form := range []synth.Form{synth.Replace, synth.Checked, synth.Dropped} {
		if n := countForm(rules, form); n > 0 {
			parts = append(parts, strconv.Itoa(n)+" "+string(form))
		}
	}
	return strings.Join(parts, ", ")
}

func ruleTable(rules []synth.Rule) report.Table {
	return report.Table{
		Headings: []report.Heading{{Name: "line", Numeric: true}, {Name: "rule"}, {Name: "form"}, {Name: "reason"}},
		Rows: each(rules, func(rule synth.Rule) []report.Text {
			return []report.Text{
				number(rule.Line), prose(ruleName(rule.Name)), toned(string(rule.Form), formTones[rule.Form]), prose(rule.Reason),
			}
		}),
	}
}

// ruleGallery shows each rule beside its statements, then the dependencies among the rules.
func ruleGallery(rules []synth.Rule) []report.Section {
	gallery, picture := report.Section{Title: "Rules"}, report.Section{Title: "Dependencies"}
	for i, rule := range rules {
		var lines fields
		lines.add("reason", prose(rule.Reason))
		lines.add("depends on", ruleLinks(rule.DependsOn))
		lines.add("written with", ruleLinks(writtenWith(rules, i)))
		listings := []report.Listing{{Caption: "two-level rule", Source: rule.Source}}
		if rule.Text != "" {
			listings = append(listings, report.Listing{Caption: "in the script", Source: rule.Text})
		}
		gallery.Items = append(gallery.Items, report.Item{
			Anchor: ruleAnchor(i), Place: fileAndLine(rule.Position), Label: string(rule.Form), Tone: formTones[rule.Form],
			Title:  concat(faint(strconv.Itoa(i+1)+" "), prose(ruleName(rule.Name))),
			Fields: lines, Listings: listings,
		})
		picture.Graph = append(picture.Graph, report.Node{Name: ruleName(rule.Name), Anchor: ruleAnchor(i), DependsOn: rule.DependsOn})
	}
	return []report.Section{gallery, picture}
}

func ruleAnchor(index int) string { return "rule-" + strconv.Itoa(index+1) }

// ruleLinks lists rules by number, and a run of them by its ends: a harmony rule depends on dozens.
func ruleLinks(indexes []int) report.Text {
	const shortestRun = 3
	link := func(index int) report.Text {
		return report.Text{{Text: strconv.Itoa(index + 1), Link: ruleAnchor(index)}}
	}
	var parts []report.Text
	for len(indexes) > 0 {
		run := 1
		for run < len(indexes) && indexes[run] == indexes[0]+run {
			run++
		}
		if run < shortestRun {
			parts, indexes = append(parts, link(indexes[0])), indexes[1:]
		} else {
			parts, indexes = append(parts, concat(link(indexes[0]), faint("–"), link(indexes[run-1]))), indexes[run:]
		}
	}
	return commaList(parts)
}

// writtenWith returns the other rules that share a statement with one, and so show in its listing.
func writtenWith(rules []synth.Rule, index int) (others []int) {
	isShared := func(name string) bool { return slices.Contains(rules[index].Defines, name) }
	for i, rule := range rules {
		if i != index && slices.ContainsFunc(rule.Defines, isShared) {
			others = append(others, i)
		}
	}
	return others
}
