package inspect

import (
	"fmt"
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const (
	// Without a lexicon, so many of the shortest strings are tried, of at most so many symbols.
	shortWords, shortLength = 5000, 5
	// lostWordsRead is how many of a lexicon's lost words are explained, and lostCauses how many causes are reported.
	lostWordsRead, lostCauses = 100, 10
)

// lostWords reports words that would have no output even without the rules that conflict.
// Most grammars reject some strings that are no words, so without a lexicon one example is enough.
func (l *linter) lostWords(conflicts conflictReport) (findings []Finding) {
	if !l.wants(NoOutput) {
		return nil
	}
	stage := &cascade.Stage{Pairs: l.judge.Stage.Pairs}
	for i, constraint := range l.judge.Stage.Constraints {
		if !conflicts.guilty[i] {
			stage.Constraints = append(stage.Constraints, constraint)
		}
	}
	peaceful, causes := cascade.NewMachine(stage, sparse.SymbolsOf(l.Pairs)), map[string]bool{}
	for input := range l.suspectWords() {
		if !peaceful.Paths(l.budget, cascade.Line(input)).IsEmpty() {
			continue
		}
		w := l.witness(input)
		if w == nil || len(w.Outputs.Words) > 0 {
			continue
		}
		blockage := l.blockage(input, nil)
		// One fault shows with slightly different sets of rules, so the first of them stands for it.
		if cause := fmt.Sprint(blockage.Rules[:min(len(blockage.Rules), 1)], blockage.Reason); !causes[cause] {
			findings, causes[cause] = append(findings, l.lostFinding(w, blockage)), true
		}
		if l.reach == nil || len(findings) == lostCauses {
			break
		}
	}
	return findings
}

func (l *linter) lostFinding(w *Witness, blockage *fst.Blockage) Finding {
	f := Finding{
		Position: l.judge.Stage.Origin.Position, Kind: NoOutput, Severity: Note, Rules: blockage.Rules, Witness: w,
		Message: "some strings have no output", Hint: "--lexicon tells whether a real word is among them",
	}
	if l.reach != nil {
		f.Message, f.Hint = "a word of the lexicon has no output", ""
		// A /<= rule is the usual way to drop such words on purpose.
		if !slices.ContainsFunc(l.Rules, func(rule *twolc.Rule) bool {
			return rule.Arrow == syntax.Excludes && slices.Contains(f.Rules, l.rule(rule))
		}) {
			f.Severity = Warning
		}
	}
	if blockage.Reason != "" {
		f.Message += ": " + blockage.Reason
	}
	if len(blockage.Rejections) > 0 {
		first := blockage.Rejections[0]
		f.Position, w.Pairs, w.At = first.Rule.Position, first.Pairs, first.At
	}
	return f
}

// suspectWords yields, shortest first, the lexicon's lost words or else short strings.
func (l *linter) suspectWords() iter.Seq[[]string] {
	words, most := l.lost, lostWordsRead
	if words == nil {
		words, most = l.allStrings(), shortWords
	}
	return func(yield func([]string) bool) {
		if words.IsEmpty() {
			return
		}
		for path := range words.ShortestFirst() {
			input := make([]string, len(path))
			for i, letter := range path {
				input[i] = l.shown(words.Pairs[letter].Upper)
			}
			if most--; most < 0 || l.budget.Err() != nil || !yield(input) {
				return
			}
		}
	}
}

// allStrings returns the acceptor of all short strings over one symbol of each kind that the rules tell apart.
func (l *linter) allStrings() *sparse.Graph {
	automata := []*dfa.DFA{dfa.Strings(l.All)}
	for _, half := range l.Halves {
		automata = append(automata, half.DFA)
	}
	classes, seen := dfa.Joint(automata...), map[string]bool{}
	all := new(sparse.Graph)
	for _, pair := range append(slices.Clone(l.Pairs[1:]), l.Pairs[twolc.UnknownLetter]) {
		var kind dfa.Set
		for _, letter := range l.judge.Reading(pair.Upper) {
			kind = kind.With(int(classes.Class(letter)))
		}
		if pair.Upper != sparse.Epsilon && !seen[kind.Key()] {
			all.Pairs, seen[kind.Key()] = append(all.Pairs, sparse.Same(pair.Upper)), true
		}
	}
	for length := range int32(shortLength) {
		for letter := range all.Pairs {
			all.Add(int32(letter), length+1)
		}
		all.Close(true)
	}
	all.Close(true)
	return all
}
