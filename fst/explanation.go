package fst

// An Explanation says why a word has the outputs it has, and lacks others.
type Explanation struct {
	Input string
	// Expected is the output that was asked about, or nil.
	Expected *string
	// Derivations has one entry for each output. Cut reports that there are more than [MaxOutputs].
	Derivations []Derivation
	Cut         bool
	// Blockage is set when Expected is not an output, or when there is no output at all.
	Blockage *Blockage
}

// A Derivation is the way from a word to one output. A two-level grammar gives
// Pairs and Licences; a script gives Steps.
type Derivation struct {
	Output   string
	Pairs    []Pair
	Licences []Licence
	Steps    []DerivationStep
}

// A Licence names the rules that allow the change at one index of an aligned word.
// It has no rules when none restricts that pair.
type Licence struct {
	At    int
	Rules []Rule
}

// A DerivationStep is the word after a stage of a script that changed it.
type DerivationStep struct {
	Stage Rule
	Word  string
}

// A Blockage says what keeps a word from having an output.
type Blockage struct {
	// Rules is a smallest set of rules that together block the output.
	Rules []Rule
	// Reason gives the cause when no rule is to blame, such as a pair that is not feasible.
	Reason string
	// Rejections show where the rules strike.
	Rejections []Rejection
}

// A Rejection is a derivation that a rule forbids.
type Rejection struct {
	Derivation
	Rule Rule
	// At indexes the pair at which Rule objects, or is -1.
	At int
}
