package emit

// This file names a step by the whole names of its rules.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// jointTitle returns words that name all the rules of one stage.
func (w *writer) jointTitle(rules []*twolc.Rule) string {
	first := strings.Fields(rules[0].Name)
	shared, inParts := len(first), true
	for _, rule := range rules {
		words := strings.Fields(rule.Name)
		for shared = min(shared, len(words)); !slices.Equal(words[:shared], first[:shared]); {
			shared--
		}
		inParts = inParts && plan.Stem(rule.Name) == plan.Stem(rules[0].Name)
	}
	switch stem := plan.Stem(rules[0].Name); {
	case !slices.ContainsFunc(rules, func(rule *twolc.Rule) bool { return rule.Name != rules[0].Name }):
		return rules[0].Name
	case inParts && w.areNumbered(stem, rules):
		return numberedTitle(stem, rules)
	case inParts:
		return stem
	}
	title := rules[0].Name
	for _, rule := range rules[1:] {
		title += " and " + strings.Join(strings.Fields(rule.Name)[shared:], " ")
	}
	const mostNamed = 4
	if len(rules) <= mostNamed && len(camel(title, 2*longestName+len(title))) <= longestName {
		return title
	}
	return camel(rules[0].Name, longestName-len("Etc")) + " etc"
}

// areNumbered reports whether the stem that some rules' names share says nothing without their numbers: it is a letter, or what most other rules have too.
func (w *writer) areNumbered(stem string, rules []*twolc.Rule) bool {
	if stem == rules[0].Name {
		return false
	}
	sharing := len(slices.DeleteFunc(slices.Clone(w.Rules), func(rule *twolc.Rule) bool { return plan.Stem(rule.Name) != stem }))
	return utf8.RuneCountInString(stem) <= 1 || vague[strings.ToLower(stem)] || sharing > len(rules) && 2*sharing > len(w.Rules)
}

// numberedTitle returns a stem with the numbers of some rules: "R 1 to 4 and 9".
func numberedTitle(stem string, rules []*twolc.Rule) string {
	var labels []string
	for _, rule := range slices.SortedFunc(slices.Values(rules), func(x, y *twolc.Rule) int { return x.Index - y.Index }) {
		labels = append(labels, camel(strings.TrimPrefix(strings.TrimSpace(rule.Name), stem), longestName))
	}
	runs := runsOf(slices.Compact(labels))
	stem = cmp.Or(camel(stem, longestName), "Rule") + " "
	const mostRuns = 3
	if title := stem + strings.Join(runs, " and "); len(runs) <= mostRuns && len(strings.ReplaceAll(title, " ", "")) <= longestStepName {
		return title
	}
	return stem + runs[0] + " etc"
}

// runsOf returns some labels, with "1 to 3" for three or more numbers in a row.
func runsOf(labels []string) (runs []string) {
	for len(labels) > 0 {
		length := 1
		for first, err := strconv.Atoi(labels[0]); err == nil && length < len(labels) && labels[length] == strconv.Itoa(first+length); {
			length++
		}
		if length < 3 {
			runs, labels = append(runs, labels[0]), labels[1:]
		} else {
			runs, labels = append(runs, labels[0]+" to "+labels[length-1]), labels[length:]
		}
	}
	return runs
}

func (w *writer) nameFor(prefix, title string, rules []*twolc.Rule) string {
	name := camel(title, min(longestStepName, longestName-len(prefix)))
	if !strings.ContainsFunc(name, func(c rune) bool { return c < '0' || c > '9' }) {
		name = "Rule" + name
	}
	if _, isSymbol := w.Unmarked[prefix+name]; isSymbol {
		name += "Rule"
	}
	line := fmt.Sprint("Line", w.Position(rules[0]).Line)
	// The steps of one table share its line, so they are counted.
	for count := 2; w.options.FromTables && w.names.taken[prefix+name]; count++ {
		next := fmt.Sprint(prefix, name, count)
		if count == 2 {
			next = prefix + "More" + name
		} else if strings.TrimRight(name, "0123456789") != name {
			next = fmt.Sprint(prefix, name, "Step", count)
		}
		if !IsName(next) {
			break
		}
		if !w.names.taken[next] {
			return w.names.claim(next)
		}
	}
	return w.names.claim(prefix+name, clipName(prefix+name, longestName-len(line))+line)
}
