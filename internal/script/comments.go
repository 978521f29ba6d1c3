package script

import (
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/twolc"
	"github.com/twol2rx/twol2rx/internal/xfst"
)

// notes are a grammar's comments, as comments of a script, by the offset of the statement that each belongs to.
type notes map[int][]string

// Owners of comments that belong to no set, definition or rule.
const (
	preamble = -1
	alphabet = -2
)

var (
	testMarker = regexp.MustCompile(`^[!\s]*[@€$]`)
	decoration = regexp.MustCompile(`^(?:[!\s=≈*_#-]|@CODE@|(?:Rule: \*\*)?@RULENAME@)*$`)
)

// collectNotes gives each comment an owner. One between two statements goes
// with the second if it touches it and is no pair test, and else with the first.
func collectNotes(g *twolc.Grammar) notes {
	var spans []twolc.Span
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
		span := twolc.Span{From: g.Alphabet[0].From, To: g.Alphabet[len(g.Alphabet)-1].To}
		spans, owners[span.From] = append(spans, span), alphabet
	}
	slices.SortFunc(spans, func(x, y twolc.Span) int { return x.From - y.From })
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
	next, touching := len(spans), -1 // touching is where the comments start that lead up to the next statement
	for _, comment := range slices.Backward(g.Comments) {
		for next > 0 && spans[next-1].From > comment.From {
			next--
			touching = spans[next].From
		}
		code := strings.TrimSpace(text[strings.LastIndexByte(text[:comment.From], '\n')+1 : comment.From])
		owner := ownerOf(next - 1)
		if gap := text[comment.To:max(touching, comment.To)]; next > 0 && next < len(spans) && comment.From >= spans[next-1].To && code == "" &&
			strings.TrimSpace(gap) == "" && strings.Count(gap, "\n") <= 1 && !testMarker.MatchString(g.Text(comment)) {
			owner, touching = ownerOf(next), comment.From
		}
		if owner != alphabet {
			code = ""
		}
		if line := carried(g.Text(comment), code); line != "" {
			all[owner] = append(all[owner], line)
		}
	}
	for _, lines := range all {
		slices.Reverse(lines)
	}
	return all
}

// carried returns a comment as a script writes it, after the code that it is about. A pair test keeps its marker.
func carried(comment, code string) string {
	comment = strings.TrimRight(comment, " \t")
	if decoration.MatchString(comment) {
		return ""
	}
	if text := strings.TrimLeft(comment, "!= \t"); !testMarker.MatchString(text) && !strings.HasPrefix("# "+text, xfst.OntoDirective) {
		comment = text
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
