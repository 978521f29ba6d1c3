package twolc

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// InnerPrefix starts the words that hfst-twolc keeps for itself, some of which show in its names and messages.
const InnerPrefix = "__HFST_TWOLC_"

const subcase = "SUBCASE:"

var (
	quotedName = regexp.MustCompile(`^"(?:%.|[^"\n])*"`)
	escaped    = regexp.MustCompile(`%(.)`)
)

// Label returns the name that hfst-twolc gives a variant: in quotes, with the values of its variables, and its centre if the rule has others.
func (g *Grammar) Label(v *Variant) string {
	label := escaped.ReplaceAllString(cmp.Or(quotedName.FindString(g.Text(v.Rule.Span)), `"`+v.Rule.Name+`"`), "$1")
	if len(v.Rule.Where) > 0 {
		label = strings.TrimSuffix(label, `"`) + " " + subcase + " " + v.Values + `"`
	}
	if v.OneOfSeveral && v.Centre != dfa.None {
		side := func(symbol string) string {
			if symbol == sparse.Epsilon {
				return InnerPrefix + "0"
			}
			return symbol
		}
		label += " CENTER=" + side(g.Pairs[v.Centre].Upper) + ":" + side(g.Pairs[v.Centre].Lower)
	}
	return label
}

// Archive returns the halves as hfst-twolc groups them, since hfst-pair-test blames a group by its name. The variants of
// a rule go together, and so do rules of one name. The => rules for a pair go to the first of them, unless they are unjoined.
func (c *Compiled) Archive(b *budget.Budget, unjoined bool) (groups []Group) {
	halves := c.Halves
	if unjoined {
		halves = c.Spending(b).unjoined(b)
	}
	places := map[string]int{}
	for _, half := range halves {
		name, _, _ := strings.Cut(c.Label(half.Variants[0]), subcase)
		if _, ok := places[name]; !ok {
			places[name], groups = len(groups), append(groups, Group{Origin: cascade.Rule{Name: name, Position: c.Position(half.Variants[0].Rule)}})
		}
		groups[places[name]].Halves = append(groups[places[name]].Halves, half)
	}
	inner := strings.NewReplacer(" CENTER=", " CENTER=", " ", InnerPrefix+"SPACE")
	slices.SortFunc(groups, func(x, y Group) int {
		return strings.Compare(inner.Replace(x.Origin.Name), inner.Replace(y.Origin.Name))
	})
	return groups
}

// unjoined returns the halves with each => rule on its own, so that a pair must meet them all.
func (c *Compiled) unjoined(b *budget.Budget) (halves []*Half) {
	for _, half := range c.Halves {
		if len(half.Variants) == 1 {
			halves = append(halves, half)
			continue
		}
		for _, v := range half.Variants {
			own := &Half{Arrow: syntax.Restricts, Variants: []*Variant{v}, Targets: half.Targets, Places: c.variant(v)}
			own.DFA, halves = c.Demand(b, own, own.Places), append(halves, own)
		}
	}
	return halves
}
