package main

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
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
	case source.Grammar:
		return grammarParts(file.grammar.Syntax())
	case source.Script:
		for _, definition := range file.script.Definitions() {
			parts = append(parts, newPart(definition.Name, definition.Text, definition.Line))
		}
	}
	return parts
}

func grammarParts(tree *syntax.Tree) (parts []part) {
	add := func(name string, span syntax.Span) {
		parts = append(parts, newPart(name, tree.Text(span), tree.File.Position(span.From).Line))
	}
	if pairs := tree.Alphabet; len(pairs) > 0 {
		add("Alphabet", syntax.Span{From: pairs[0].From, To: pairs[len(pairs)-1].To})
	}
	if len(tree.Diacritics) > 0 {
		var symbols []string
		for _, symbol := range tree.Diacritics {
			symbols = append(symbols, syntax.Escape(symbol.Text))
		}
		parts = append(parts, newPart("Diacritics", strings.Join(symbols, " "), tree.File.Position(tree.Diacritics[0].Offset).Line))
	}
	for _, set := range tree.Sets {
		add(set.Name.Text, set.Span)
	}
	for _, definition := range tree.Definitions {
		add(definition.Name.Text, definition.Span)
	}
	for _, rule := range tree.Rules {
		add(rule.Name, rule.Span)
	}
	return parts
}
