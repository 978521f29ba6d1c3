package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// A Step is one member of the script's chain.
type Step struct {
	Name string
	// Rules are the rules that it stands for.
	Rules []*twolc.Rule
	// Text is its statements, and comments those that precede them.
	Text     string
	comments []string
	// parts has the lines of Text that each of several rules has.
	parts   map[*twolc.Rule]string
	guesses bool
	// Slip means that it is there for a slip of a table, and is defined after the others.
	Slip bool
	// Filters means that it only rejects words.
	Filters bool
	// Blind counts its optional replacements that have no context.
	Blind int
}

// TextFor returns the statements of a step, or of a parallel rule only the lines that stand for one rule.
func (s Step) TextFor(rule *twolc.Rule) string {
	if len(s.parts) > 1 && !s.guesses {
		return s.parts[rule]
	}
	return s.Text
}

// continues reports whether two steps stand for rules that all have one name.
func (s Step) continues(before Step) bool {
	rules := slices.Concat(before.Rules, s.Rules)
	return len(s.Rules) > 0 && len(before.Rules) > 0 && !slices.ContainsFunc(rules, func(rule *twolc.Rule) bool { return rule.Name != rules[0].Name })
}

const (
	checkPrefix    = "Check"
	optionalPrefix = "Optional"
	guessPrefix    = "Guess"
	spellPrefix    = "Spell"
	slipSuffix     = "Slip"
)

func (w *writer) caption(rule *twolc.Rule) string {
	return fmt.Sprintf(`# "%s" (line %d)`, rule.Name, w.Position(rule).Line)
}

// introduce names rules, each with its comments the first time.
func (w *writer) introduce(rules []*twolc.Rule) (lines []string) {
	for _, rule := range rules {
		// Several rules may come from one table.
		if !slices.Contains(lines, w.caption(rule)) {
			lines = append(lines, w.caption(rule))
		}
		lines = append(lines, w.notes.takeRule(rule)...)
	}
	return lines
}

// listed writes some items as prose, the first few of many.
func listed(items []string) string {
	const most = 3
	if len(items) > most+1 {
		items = append(slices.Clone(items[:most]), fmt.Sprint(len(items)-most, " more"))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Titles returns the names of some rules as prose.
func Titles(rules []*twolc.Rule) string {
	var titles []string
	for _, rule := range rules {
		if title := `"` + rule.Name + `"`; !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	return listed(titles)
}
