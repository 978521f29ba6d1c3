package emit

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// notes are a grammar's comments, as comments of a script, by the offset of the statement that each belongs to.
type notes map[int][]string

// Owners of comments that belong to no set, definition or rule.
const (
	preamble = -1
	alphabet = -2
	// commentedOut owns the rules that are only comments.
	commentedOut = -3
)

var (
	testMarker = regexp.MustCompile(`^[!\s]*[@€$]`)
	decoration = regexp.MustCompile(`^(?:[!\s=≈*_#-]|@CODE@|(?:Rule: \*\*)?@RULENAME@)*$`)
	// markup is what the documentation tools of GiellaLT read in a comment.
	markup      = regexp.MustCompile(`[≈=]?\s*\*?\s*(?:Rule:\s*)?\**@(?:CODE|RULENAME)@\**\s*`)
	retiredRule = regexp.MustCompile(`^[!\s]*"[^"\n]*"[^\n]*\n(?:[^\n]*\n){0,3}[^\n]*(?:<=|=>)[^\n]*_`)
	// strayContext is a context that is commented out, and disabledCode any line of a rule.
	strayContext    = regexp.MustCompile(`^[!\s]*(?:except\s*$|[^="]*(?:^|[\s!])_\s[^=]*;)`)
	disabledCode    = regexp.MustCompile(`^(?:except\s*$|(?:.*\s)?_\s.*;|where\s.*\sin\s)`)
	markdownHeading = regexp.MustCompile(`^#+ `)
	heading         = regexp.MustCompile(`(?m)^[!\s]*#+ |[=*-]{4}|!{3}`)
)

// collectNotes gives each comment an owner. Between two statements, pair tests and what
// precedes them go with the first, as does a paragraph that touches only the first.
func collectNotes(g *twolc.Grammar) notes {
	var spans []syntax.Span
	for _, set := range g.Sets {
		spans = append(spans, set.Span)
	}
	for _, definition := range g.Definitions {
		spans = append(spans, definition.Span)
	}
	for _, rule := range g.Rules {
		spans = append(spans, rule.Span)
	}
	owners := map[int]int{}
	if len(g.Alphabet) > 0 {
		span := syntax.Span{From: g.Alphabet[0].From, To: g.Alphabet[len(g.Alphabet)-1].To}
		spans, owners[span.From] = append(spans, span), alphabet
	}
	slices.SortFunc(spans, func(x, y syntax.Span) int { return x.From - y.From })
	ownerOf := func(i int) int {
		if i < 0 {
			return preamble
		}
		if owner, ok := owners[spans[i].From]; ok {
			return owner
		}
		return spans[i].From
	}
	text, all := g.File.Text(), notes{}
	next, leading := len(spans), false // leading holds while the paragraphs lead up to the next statement
	paragraphs := paragraphsOf(text, g.Comments)
	lastRetired := retirements(text, paragraphs)
	for i, paragraph := range slices.Backward(paragraphs) {
		retired := lastRetired[i]
		from, to := paragraph[0].From, paragraph[len(paragraph)-1].To
		for next > 0 && spans[next-1].From > from {
			next, leading = next-1, true
		}
		code := strings.TrimSpace(text[strings.LastIndexByte(text[:from], '\n')+1 : from])
		if next < len(spans) && strings.TrimSpace(comment.ReplaceAllString(text[min(from, spans[next].From):spans[next].From], "$1")) != "" ||
			next > 0 && strayContext.MatchString(g.Text(paragraph[0])) {
			leading = false
		}
		hasTest := slices.ContainsFunc(paragraph, func(comment syntax.Span) bool { return testMarker.MatchString(g.Text(comment)) })
		leading = leading && next > 0 && from >= spans[next-1].To && code == "" && !hasTest &&
			(touch(text, to, spans[next].From) || !touch(text, spans[next-1].To, from) && !trails(g, text[from:to], spans[next-1].From, spans[next].From))
		owner := ownerOf(next - 1)
		if leading {
			owner = ownerOf(next)
		}
		if owner != alphabet {
			code = ""
		}
		if context, ok := contextOf(g, owner, paragraph[0]); ok {
			owner = context
		}
		// What follows a rule that is commented out is about that rule, unless it leads up to the next or is a test.
		if retired >= 0 && (retired == from || !leading && !slices.ContainsFunc(spans, func(s syntax.Span) bool { return s.From > retired && s.From < from })) && !hasTest {
			owner = commentedOut
		}
		lines := linesOf(g, paragraph, code, owner != commentedOut && owner != preamble)
		// The opening notes are long, and have no code to part them.
		if (owner == preamble || owner == alphabet) && code == "" && len(lines) > 0 && len(all[owner]) > 0 {
			lines = append(lines, "#")
		}
		for _, line := range slices.Backward(lines) {
			all[owner] = append(all[owner], line)
		}
	}
	for _, lines := range all {
		slices.Reverse(lines)
	}
	return all
}

// retirements returns, for each paragraph, the offset of the latest so far that is a rule commented out, or -1.
func retirements(text string, paragraphs [][]syntax.Span) []int {
	offsets, latest := make([]int, len(paragraphs)), -1
	for i, paragraph := range paragraphs {
		if retiredRule.MatchString(text[paragraph[0].From:paragraph[len(paragraph)-1].To]) {
			latest = paragraph[0].From
		}
		offsets[i] = latest
	}
	return offsets
}

// linesOf returns a paragraph as comments of a script. Labelled, a heading or code says what it is, since it has left its place.
func linesOf(g *twolc.Grammar, paragraph []syntax.Span, code string, labelled bool) (lines []string) {
	for _, comment := range paragraph {
		line := carried(g.Text(comment), code)
		switch text := strings.TrimPrefix(line, "# "); {
		case line == "":
			continue
		case !labelled || testMarker.MatchString(text):
		case disabledCode.MatchString(text):
			line = "# Disabled: " + text
		case markdownHeading.MatchString(text):
			line = "# Section: " + strings.TrimLeft(text, "# ")
		}
		lines = append(lines, line)
	}
	if labelled && len(lines) == 1 && len(paragraph) > 1 && heading.MatchString(g.Text(paragraph[0])) && !strings.Contains(lines[0], ": ") && !testMarker.MatchString(lines[0][1:]) {
		lines[0] = "# Section: " + strings.Trim(lines[0], "#! ")
	}
	return lines
}

// trails reports whether a paragraph that stands free between two rules is about the first.
// Examples mostly follow their rule, so it is, unless it is a heading or names more of what the second changes.
func trails(g *twolc.Grammar, paragraph string, before, after int) bool {
	mentions := func(offset int) int {
		at := slices.IndexFunc(g.Rules, func(rule *twolc.Rule) bool { return rule.From == offset })
		if at < 0 {
			return -1
		}
		var uppers []string
		for _, v := range g.Rules[at].Variants {
			if v.Centre >= 0 && cascade.IsLong(g.Pairs[v.Centre].Upper) && strings.Contains(paragraph, g.Pairs[v.Centre].Upper) {
				uppers = append(uppers, g.Pairs[v.Centre].Upper)
			}
		}
		return min(len(uppers), 1)
	}
	first, second := mentions(before), mentions(after)
	return first >= 0 && !heading.MatchString(paragraph) && (first > second || first == second && example.MatchString(paragraph))
}

// example matches a lexical string with a boundary in it, or an equation.
var example = regexp.MustCompile(`\pL[>{^]|\pL\s+=\s+\pL`)

// contextOf returns the offset of the context that a comment is about, if it stands among those of the rule at an offset.
// That is the context which ends on its line, or that above an indented example, or else the next.
func contextOf(g *twolc.Grammar, offset int, comment syntax.Span) (int, bool) {
	at := slices.IndexFunc(g.Rules, func(rule *twolc.Rule) bool { return rule.From == offset })
	if at < 0 || comment.From < g.Rules[at].Centre.From {
		return 0, false
	}
	contexts := slices.Concat(g.Rules[at].Contexts, g.Rules[at].Exceptions)
	for _, c := range slices.Backward(contexts) {
		if c.From < comment.From && (comment.From < c.To || !strings.Contains(g.File.Text()[c.To:comment.From], "\n")) {
			return c.From, true
		}
	}
	for _, c := range slices.Backward(contexts) {
		if text := g.Text(comment); c.From < comment.From && touch(g.File.Text(), c.To, comment.From) && example.MatchString(text) && !strings.Contains(text, ";") &&
			!testMarker.MatchString(text) && len(contexts) > 1 && g.File.Position(comment.From).Column > 1 {
			return c.From, true
		}
	}
	if next := slices.IndexFunc(contexts, func(c syntax.Context) bool { return c.From > comment.From }); next >= 0 {
		return contexts[next].From, true
	}
	return 0, false
}

// takeRule returns the comments of a rule and of its contexts.
func (n notes) takeRule(rule *twolc.Rule) []string {
	lines := n.take(rule.From)
	for _, c := range slices.Concat(rule.Contexts, rule.Exceptions) {
		lines = append(lines, n.take(c.From)...)
	}
	return lines
}

// touch reports whether nothing but white space, and no blank line, lies between two offsets.
func touch(text string, from, to int) bool {
	return strings.TrimSpace(text[from:to]) == "" && strings.Count(text[from:to], "\n") <= 1
}

// paragraphsOf groups the comments that fill neighbouring lines. One that follows code stands alone.
func paragraphsOf(text string, comments []syntax.Span) (paragraphs [][]syntax.Span) {
	open := false
	for i, comment := range comments {
		if open && touch(text, comments[i-1].To, comment.From) {
			paragraphs[len(paragraphs)-1] = append(paragraphs[len(paragraphs)-1], comment)
			continue
		}
		paragraphs = append(paragraphs, []syntax.Span{comment})
		open = strings.TrimSpace(text[strings.LastIndexByte(text[:comment.From], '\n')+1:comment.From]) == ""
	}
	return paragraphs
}

// carried returns a comment as a script writes it, after the code that it is about. A pair test keeps its marker.
func carried(comment, code string) string {
	comment = strings.TrimRight(comment, " \t")
	if decoration.MatchString(comment) {
		return ""
	}
	if text := strings.TrimLeft(comment, "!= \t"); !testMarker.MatchString(text) && !strings.HasPrefix("# "+text, xfst.OntoDirective) {
		comment = strings.TrimRight(text, "= \t")
		if strings.HasSuffix(comment, "!!") {
			comment = strings.TrimRight(comment, "! \t")
		}
	}
	if !testMarker.MatchString(comment) || markup.MatchString(comment) {
		comment = strings.TrimSpace(markup.ReplaceAllString(comment, " "))
	}
	if code != "" {
		comment = strings.Join(strings.Fields(code), " ") + "  " + comment
	}
	return "# " + comment
}

// take returns the comments of an owner, once.
func (n notes) take(owner int) []string {
	lines := n[owner]
	delete(n, owner)
	return lines
}

// rest returns the comments that nothing has taken.
func (n notes) rest() (lines []string) {
	for _, owner := range slices.Sorted(maps.Keys(n)) {
		lines = append(lines, n[owner]...)
	}
	return lines
}
