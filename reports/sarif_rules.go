package reports

import "github.com/twol2rx/twol2rx/twolevel"

// unreadable is the rule of SARIF under which a [Failure] lists its errors.
const unreadable twolevel.FindingKind = "error"

// A ruleText is what code scanning shows of a kind of finding: in lists, above an alert, and below it.
type ruleText struct{ short, full, help string }

var ruleTexts = map[twolevel.FindingKind]ruleText{
	unreadable: {"The grammar could not be checked",
		"An error stopped lint, so the absence of other findings says nothing.",
		"Mend what the message names, and run lint again."},
	twolevel.Reading: {"The text may not be read as it was meant",
		"The text is valid, but has a character or construct that often means something else than its author thinks.",
		"Follow the hint in the message."},
	twolevel.Undecided: {"A question about some rules could not be settled",
		"The search for a word ran out of budget, so these rules may have findings that are not listed.",
		"Try the rules on words of your own, with twol2rx test."},
	twolevel.Conflict: {"Rules demand different things of one symbol",
		"Where the contexts of these rules overlap, no realisation satisfies them all, and the word has no output.",
		"Narrow one of the contexts, or exclude the overlap with except."},
	twolevel.DeadRule: {"A rule never fires",
		"No word that the grammar accepts has the centre of this rule in one of its contexts.",
		"Check which side of each pair the contexts name, or delete the rule."},
	twolevel.DeadContext: {"A context never fires",
		"No word that the grammar accepts has the centre of the rule in this context.",
		"Check which side of each pair the context names, or delete it."},
	twolevel.ImpliedRule: {"A rule follows from the others",
		"The other rules already forbid all that this one forbids.",
		"Delete the rule, or keep it as documentation."},
	twolevel.UndeclaredPair: {"A pair is declared only by a mention",
		"The Alphabet lacks this pair. Mentioning it makes it feasible wherever no rule forbids it.",
		"Put the pair in the Alphabet if it is meant, and otherwise correct it."},
	twolevel.UnpairedMember: {"A member of a set is in no pair",
		"A set matches only feasible pairs, so no rule sees this symbol as a member.",
		"Add it to the Alphabet, or take it out of the set."},
	twolevel.MisspeltSet: {"A symbol looks like a misspelt set",
		"This is nearly the name of a set or definition, but is read as one symbol.",
		"Correct the name, or put the symbol in the Alphabet."},
	twolevel.EmptyPairSet: {"A pair of sets matches nothing",
		"No feasible pair fits both sides, so this matches nowhere, and hfst-twolc refuses the grammar.",
		"Declare such a pair in the Alphabet, or correct the sides."},
	twolevel.UnboundedInsertion: {"An insertion can repeat without end",
		"No rule limits how often this symbol is inserted, so a word has infinitely many outputs.",
		"Restrict the insertion with a => rule whose context it cannot itself supply."},
	twolevel.NoOutput: {"A word has no output",
		"The rules reject every alignment of this word.",
		"Run twol2rx explain on the word to see which rules block it."},
	twolevel.EdgeInsertion: {"An insertion can stand outside the word's edge",
		"The context of this insertion also holds beyond the edge, which gives a word further outputs.",
		"Name a symbol of the word on the inner side of the context."},
	twolevel.ResolveMatters: {"Resolving conflicts would change the result",
		"A word has other outputs when the narrower of two conflicting <= rules wins, as with hfst-twolc -R.",
		"Give --resolve if the grammar is built with it."},
	twolevel.XeroxDiffers: {"Xerox's twolc is documented to read this otherwise",
		"A word has other outputs under the meaning that is documented for Xerox's compiler than under that of hfst-twolc.",
		"If the grammar was built with Xerox's compiler, follow the hint in the message."},
	twolevel.MisnamedTable: {"A table does not do what its name says",
		"The name of this table quotes a rule, and the table treats some word otherwise than that rule would.",
		"The table is what counts. Correct it, or its name."},
	twolevel.ColumnTie: {"Two columns claim a pair equally",
		"Both columns cover the pair and cover equally many pairs, so their order decides, and the left one wins.",
		"Give the pair a column of its own."},
	twolevel.UncoveredPair: {"No column covers a pair",
		"The table rejects every word that has this pair.",
		"Add a column for the pair, or one for all other pairs."},
}

func sarifRuleOf(kind twolevel.FindingKind) sarifRule {
	text, known := ruleTexts[kind]
	if !known {
		text = ruleText{string(kind), string(kind), string(kind)}
	}
	return sarifRule{string(kind), sarifMessage{text.short}, sarifMessage{text.full}, sarifMessage{text.help}}
}
