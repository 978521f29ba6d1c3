package twolevel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// WriteRules writes one transducer for each rule, as AT&T text, which has no room for their names.
func (g *Grammar) WriteRules(ctx context.Context, w io.Writer) error {
	b, separator := budget.New(ctx), ""
	for rule := range g.compiled.Transducers(b, g.compiled.ByRule()) {
		if _, err := io.WriteString(w, separator); err != nil {
			return err
		}
		if err := fst.FromCascade(rule).WriteATT(ctx, w); err != nil {
			return err
		}
		separator = "--\n"
	}
	return b.Err()
}

// ArchiveOptions are the flags of hfst-twolc that come after compiling.
type ArchiveOptions struct {
	// Format is [fst.HFST], which is the default, or [fst.HFSTFoma].
	Format fst.Format
	// Unjoined makes a pair meet each of its => rules, and not just one, as hfst-twolc -D does.
	Unjoined bool
}

// WriteArchive writes the rules as hfst-twolc does: the same transducers, under the same names, in the same order.
func (g *Grammar) WriteArchive(ctx context.Context, w io.Writer, options ArchiveOptions) error {
	if options.Format == fst.Foma {
		return errors.New("only HFST's formats hold an archive of rules")
	}
	b := budget.New(ctx)
	for rule := range g.compiled.Transducers(b, g.compiled.Archive(b, options.Unjoined)) {
		if err := fst.FromCascade(rule).WriteBinary(ctx, w, cmp.Or(options.Format, fst.HFST), rule.Stages[0].Origin.Name); err != nil {
			return err
		}
	}
	return b.Err()
}

// WriteConflicts reports rules whose contexts overlap in the words of hfst-twolc, which builds may search for. Those between
// => rules, which are harmless, are left out unless all are wanted. [Grammar.Lint] finds the conflicts that cost a word its output.
func (g *Grammar) WriteConflicts(ctx context.Context, w io.Writer, all bool) error {
	b, c := budget.New(ctx), g.compiled
	conflicts := c.Conflicts(b)
	if err := b.Err(); err != nil {
		return err
	}
	var text strings.Builder
	for _, half := range c.Halves {
		names := c.Label(half.Variants[0])
		for i := 1; all && i < len(half.Variants); i++ {
			names += " and " + c.Label(half.Variants[i])
			fmt.Fprintf(&text, "There is a =>-rule conflict between %s.\nResolving the conflict by joining contexts.\n\n", names)
		}
	}
	for _, conflict := range conflicts {
		fmt.Fprintf(&text, "There is a <=-rule conflict between %s and %s.\nE.g. in context %s\n",
			c.Label(conflict.Earlier.Variants[0]), c.Label(conflict.Later.Variants[0]), spellPlace(c, conflict.Word))
		if conflict.Narrowed != nil {
			fmt.Fprintf(&text, "Resolving the conflict by restricting the context of %s.\n", c.Label(conflict.Narrowed.Variants[0]))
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
