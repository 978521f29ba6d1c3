package testgen

import (
	"fmt"
	"strings"
)

// TypedLetters are those that the words for a Typed script are made of.
const TypedLetters = "abc"

// A Kind is what a Typed script tries.
type Kind string

// The kinds.
const (
	// Flags has flag diacritics, on both sides of a pair and on one.
	Flags Kind = "flags"
	// Hidden composes those with rules under flag-is-epsilon.
	Hidden Kind = "flag-is-epsilon"
	// Prefixes has symbols that start or overlap one another.
	Prefixes Kind = "prefixes"
	// Edges has the edge of the word under every operator.
	Edges Kind = "edges"
)

// Typed returns a random script whose meaning lies in how a peer looks up typed words. Each word has few outputs.
func Typed(seed uint64, kind Kind) string {
	d := newDice(seed)
	letter := func() string { return pick(d, "a", "b", "c") }
	switch kind {
	case Flags:
		return "regex " + d.flagged(true) + " ;\n"
	case Hidden:
		return fmt.Sprintf("set flag-is-epsilon ON\ndefine Words %s ;\nregex Words .o. %s -> x || %s _ ;\n", d.flagged(false), letter(), letter())
	case Prefixes:
		symbol := func() string { return pick(d, "a", "b", "c", "ab", "abc", "bc", "ca", "aa") }
		return fmt.Sprintf("define Spare %s ;\nregex %s -> x || %s _ .o. %s -> y ;\n", symbol(), symbol(), symbol(), symbol())
	}
	edge := func() string { return pick(d, "[.#. | "+letter()+"]", "[.#. "+letter()+"]", `[".#." | `+letter()+"]") }
	context := pick(d, edge()+".i", edge()+".u", edge()+".l", edge()+".r.r", "["+edge()+" .o. "+edge()+"]", "["+edge()+" .x. c].u", "[c .x. "+edge()+"].l",
		"["+edge()+" & "+edge()+"]", "["+edge()+" - a]", edge()+"+", "["+edge()+" / c]", "[["+edge()+" .x. c].i].l")
	return fmt.Sprintf("define Start %s ;\nregex %s -> x || Start _ ;\n", context, letter())
}

// flagged returns three choices in a row, each among letters with flags.
func (d dice) flagged(oneSided bool) string {
	var steps []string
	for range 3 {
		var choices []string
		for range 3 {
			flag := `"` + pick(d, "@P.F.x@", "@P.F.y@", "@N.F.x@", "@U.F.x@", "@U.F.y@", "@R.F.x@", "@R.F@", "@D.F.x@", "@D.F@", "@C.F@") + `"`
			if oneSided {
				flag = pick(d, flag, flag, flag, flag+":0", "0:"+flag)
			}
			choices = append(choices, flag+" "+pick(d, "a", "b", "c", "a:b", "b:0"))
		}
		steps = append(steps, "["+strings.Join(choices, " | ")+"]")
	}
	return strings.Join(steps, " ")
}
