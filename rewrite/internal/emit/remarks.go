package emit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

func (d *drafter) blockComments(b *ruleBlock) []string {
	switch {
	case b.Guess:
		return []string{"# Each of these changes is guessed here, and confirmed by its rule below."}
	case b.Spells:
		return []string{"# The mark now becomes one of the symbols that it stands for."}
	case len(b.sections) == 1 || b.Slip:
		return nil
	case b.Feeding != plan.FeedsNothing:
		return []string{"# These rules feed one another, so they apply together."}
	case b == d.blocks[0]:
		return []string{"# These rules need only the lexical side, so they apply at once."}
	}
	return []string{"# These rules apply at once, to what the steps above have made."}
}

func (d *drafter) sectionComments(s *section) (lines []string) {
	if s.Rule == nil {
		return []string{"# No => rule restricts these pairs, so they vary freely."}
	}
	lines = []string{d.caption(s.Rule)}
	// What is said of a table stands before the first of its rules, which need not be the first to apply.
	for _, rule := range d.Rules {
		if rule == s.Rule || d.options.FromTables && d.Position(rule) == d.Position(s.Rule) {
			lines = append(lines, d.notes.take(rule.From)...)
		}
	}
	switch {
	case s.Catches && d.rewrites(s.Rule):
		lines = append(lines, "# Here it only rejects words that break it.")
	case s.Undoes:
		lines = append(lines, "# This takes the change back where the table misses its context.")
	}
	for role, contexts := range [2][]syntax.Context{s.Rule.Contexts, s.Rule.Exceptions} {
		for _, c := range contexts {
			if slices.Contains(s.Dropped, c.From) {
				text := strings.Join(strings.Fields(comment.ReplaceAllString(d.Compiled.Text(c.Span), "$1")), " ")
				lines = append(append(lines, "# Left out, since "+d.options.WhyNeedless+": "+[2]string{"", "except "}[role]+text), d.notes.take(c.From)...)
			}
		}
	}
	return lines
}

// comment matches a comment of a grammar, or an escape that could be taken for the start of one.
var comment = regexp.MustCompile(`(%.)|!.*`)

// rewrites reports whether a rule changes symbols in some step.
func (d *drafter) rewrites(rule *twolc.Rule) bool {
	return slices.ContainsFunc(d.blocks, func(b *ruleBlock) bool {
		return !b.Guess && slices.ContainsFunc(b.sections, func(s *section) bool { return s.Rule == rule && !s.Catches })
	})
}
