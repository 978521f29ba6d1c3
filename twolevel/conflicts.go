package twolevel

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// WriteConflicts reports rules whose contexts overlap, worded as by hfst-twolc. Those between
// => rules, which are harmless, are left out unless all are wanted. [Grammar.Lint] finds the conflicts that cost a word its output.
func (g *Grammar) WriteConflicts(ctx context.Context, w io.Writer, all bool) error {
	b, c := budget.New(ctx), g.compiled
	conflicts := c.Conflicts(b)
	if err := b.Err(); err != nil {
		return err
	}
	var text strings.Builder
	label := func(v *twolc.Variant) string { return strings.ReplaceAll(c.Label(v), twolc.InnerPrefix, "") }
	for _, half := range c.Halves {
		names := label(half.Variants[0])
		for i := 1; all && i < len(half.Variants); i++ {
			names += " and " + label(half.Variants[i])
			fmt.Fprintf(&text, "There is a =>-rule conflict between %s.\nResolving the conflict by joining contexts.\n\n", names)
		}
	}
	for _, conflict := range conflicts {
		fmt.Fprintf(&text, "There is a <=-rule conflict between %s and %s.\nE.g. in context %s\n",
			label(conflict.Earlier.Variants[0]), label(conflict.Later.Variants[0]), spellPlace(c, conflict.Word))
		if conflict.Narrowed != nil {
			fmt.Fprintf(&text, "Resolving the conflict by restricting the context of %s.\n", label(conflict.Narrowed.Variants[0]))
		} else if c.Resolved {
			text.WriteString("WARNING! The conflict is unresolvable.\n")
		}
		text.WriteString("\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// spellPlace writes a word between its edges, with _ at the place.
func spellPlace(c *twolc.Compiled, word []int) (text string) {
	if !c.Framed {
		word = slices.Concat([]int{c.Edge()}, word, []int{c.Edge()})
	}
	for _, letter := range word {
		switch letter {
		case c.Here:
			text += "_ "
		case c.Edge():
			text += twolc.InnerPrefix + ".#.:" + twolc.InnerPrefix + ".#. "
		case twolc.UnknownLetter:
			text += "? "
		default:
			text += c.Pairs[letter].Upper + ":" + c.Pairs[letter].Lower + " "
		}
	}
	return text
}
