package xfst

import (
	"cmp"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

func (c *compiler) hidesFlags(n *node) bool { return n.hidesFlags && len(c.flags) > 0 }

func namesFlag(n *node) (names bool) {
	walk(n, func(part *node, _ bool) { names = names || slices.ContainsFunc(part.ownSymbols(), flags.Is) })
	return names
}

func (c *compiler) warnOfHiddenFlags(n *node) {
	c.problems.Add(n.dialect("with flag-is-epsilon ON, foma and hfst-xfst both go wrong where a rule names flags, or both sides of .o. do",
		"lets each see the flags as ordinary symbols"))
}

// composeHiding is composition under flag-is-epsilon: the flags of one side pass the other unseen.
func (c *compiler) composeHiding(n *node) value {
	left, leftNames := c.stage(n.args[0]), namesFlag(n.args[0])
	for _, arg := range n.args[1:] {
		right, rightNames := c.stage(arg), namesFlag(arg)
		switch {
		case leftNames && rightNames:
			c.warnOfHiddenFlags(n)
		case leftNames:
			right = c.skippingFlags(right)
		case rightNames:
			left = c.skippingFlags(left)
		}
		left, leftNames = c.compose(n.place, left, right), leftNames || rightNames
	}
	return left
}

func (c *compiler) skippingFlags(v value) value {
	skipping := value{large: v.large}
	for _, stage := range c.cascade(v) {
		skipping.stages = append(skipping.stages, sync.OnceValue(func() *cascade.Stage { return stage().Skipping(c.flags) }))
	}
	return skipping
}

// watchedFlags returns the flags that a script only looks for, in what its rules read and its filters test.
// Such rules are meant to follow a lexicon, so lookup does not supply those flags.
func (c *compiler) watchedFlags(root *node) []string {
	if len(c.flags) == 0 {
		return nil
	}
	written := map[*node][]string{}
	var writtenBy func(n *node) []string
	writtenBy = func(n *node) []string {
		if all, ok := written[n]; ok || n == nil || slices.Contains([]string{"=>", "~", "$", `\`}, n.op) {
			return all
		}
		parts := slices.Clip(n.args)
		if n.definition != nil {
			parts = append(parts, n.definition.body)
		}
		for _, g := range n.groups {
			for _, m := range g.mappings {
				parts = append(parts, cmp.Or(m.lower, m.upper), m.after)
			}
		}
		all := flags.Among(n.ownSymbols())
		for _, part := range parts {
			if more := writtenBy(part); len(all) == 0 {
				all = slices.Clip(more)
			} else if len(more) > 0 {
				all = append(all, sparse.Fresh(all, more)...)
			}
		}
		if n.op == eliminateNode || n.op == renameNode {
			all = slices.DeleteFunc(slices.Clone(all), n.removes)
		}
		written[n] = all
		return all
	}
	return sparse.Fresh(writtenBy(root), c.flags)
}
