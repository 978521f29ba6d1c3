package main

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/reports"
)

// A part is a named piece of a rule file's text.
type part struct {
	name, text string
	line       int
	// tokens is the text without its layout.
	tokens string
}

func newPart(name, text string, line int) part {
	return part{name, text, line, strings.Join(strings.Fields(text), " ")}
}

// changesBetween lists the parts that differ in more than layout and order: first as the new file has them, then the removed.
func changesBetween(older, newer *ruleFile) (changes []reports.RuleChange) {
	if older.kind != newer.kind {
		return nil
	}
	before, after := partsOf(older), partsOf(newer)
	before, after = without(before, after), without(after, before)
	for _, p := range after {
		change := reports.RuleChange{Name: p.name, New: p.text, NewLine: p.line}
		if at := slices.IndexFunc(before, func(old part) bool { return old.name == p.name }); at >= 0 {
			change.Old, change.OldLine = before[at].text, before[at].line
			before = slices.Delete(before, at, at+1)
		}
		changes = append(changes, change)
	}
	for _, p := range before {
		changes = append(changes, reports.RuleChange{Name: p.name, Old: p.text, OldLine: p.line})
	}
	return changes
}

func without(parts, others []part) []part {
	counts := map[string]int{}
	for _, p := range others {
		counts[p.tokens]++
	}
	return slices.DeleteFunc(slices.Clone(parts), func(p part) bool {
		counts[p.tokens]--
		return counts[p.tokens] >= 0
	})
}

func partsOf(file *ruleFile) (parts []part) {
	switch file.kind {
	case grammarKind:
		return grammarParts(twolc.Open((*twolc.Handle)(file.grammar)).Syntax)
	case scriptKind:
		// A script that sourced a pipe cannot be read twice, and then shows no changes.
		if script, err := xfst.Parse(file.File, file.open); err == nil {
			for _, definition := range script.Definitions {
				parts = append(parts, newPart(definition.Name, definition.Text, definition.Position.Line))
			}
		}
	case transducerKind:
	}
	return parts
}

func grammarParts(syntax *twolc.Syntax) (parts []part) {
	add := func(name string, span twolc.Span) {
		parts = append(parts, newPart(name, syntax.File.Text()[span.From:span.To], syntax.File.Position(span.From).Line))
	}
	if pairs := syntax.Alphabet; len(pairs) > 0 {
		add("Alphabet", twolc.Span{From: pairs[0].From, To: pairs[len(pairs)-1].To})
	}
	if len(syntax.Diacritics) > 0 {
		var symbols []string
		for _, symbol := range syntax.Diacritics {
			symbols = append(symbols, twolc.Escape(symbol.Text))
		}
		parts = append(parts, newPart("Diacritics", strings.Join(symbols, " "), syntax.File.Position(syntax.Diacritics[0].Offset).Line))
	}
	for _, set := range syntax.Sets {
		add(set.Name.Text, set.Span)
	}
	for _, definition := range syntax.Definitions {
		add(definition.Name.Text, definition.Span)
	}
	for _, rule := range syntax.Rules {
		add(rule.Name, rule.Span)
	}
	return parts
}
