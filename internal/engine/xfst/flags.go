package xfst

import (
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

func (c *compiler) hidesFlags(n *node) bool { return n.hidesFlags && len(c.flags) > 0 }

func namesFlag(n *node) (names bool) {
	walk(n, func(part *node, _ bool) { names = names || part.op == symbolNode && flags.Is(part.text) })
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

func (c *compiler) skippingFlags(v value) (skipping value) {
	for _, stage := range c.cascade(v) {
		skipping.stages = append(skipping.stages, sync.OnceValue(func() *cascade.Stage { return stage().Skipping(c.flags) }))
	}
	return skipping
}

// watchedFlags returns the flags that a script only looks for, in what its rules read and its filters test.
// Such rules are meant to follow a lexicon, so lookup does not supply those flags.
func (c *compiler) watchedFlags(root *node) []string {
	var written []string
	seen := map[*node]bool{}
	var enter func(nodes ...*node)
	enter = func(nodes ...*node) {
		for _, n := range nodes {
			if n == nil || seen[n] || slices.Contains([]string{"=>", "~", "$", `\`}, n.op) {
				continue
			}
			if seen[n] = true; n.op == symbolNode {
				written = append(written, n.text)
			}
			if enter(n.args...); n.definition != nil {
				enter(n.definition.body)
			}
			for _, g := range n.groups {
				for _, m := range g.mappings {
					enter(m.lower, m.after)
				}
			}
		}
	}
	enter(root)
	return sparse.Fresh(written, c.flags)
}
