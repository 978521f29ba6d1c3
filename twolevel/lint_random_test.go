package twolevel_test

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/twolevel"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const inspectedGrammars = 300

// A specimen is a random grammar, with the slow ways to ask about it.
type specimen struct {
	*testing.T
	*twolc.Compiled
	random  *testgen.Grammar
	text    string
	grammar *twolevel.Grammar
}

func eachSpecimen(t *testing.T, inspect func(s specimen)) {
	for seed := range uint64(inspectedGrammars) {
		s := specimen{T: t, random: testgen.NewGrammar(seed)}
		s.text = s.random.String()
		s.grammar = compileText(t, s.text, s.random.Features&testgen.Conflicts != 0 && seed%2 == 0)
		s.Compiled = s.grammar.Compiled(engine.Key{})
		if inspect(s); t.Failed() {
			t.Fatalf("seed %d, resolved %v:\n%s", seed, s.Resolved, s.text)
		}
	}
}

// acceptsTheSame compares the whole products of the grammar and an edit of it, pair by pair.
func (s specimen) acceptsTheSame(edited string) bool {
	b := budget.New(s.T.Context())
	var graphs [2]*sparse.Graph
	for i, g := range []*twolevel.Grammar{s.grammar, compileText(s.T, edited, s.Resolved)} {
		stage := g.Relation().Cascade(engine.Key{}).Stages[0]
		graphs[i] = cascade.Sparsify(b, stage.Product(b), stage.Pairs)
	}
	_, more := sparse.Beyond(b, graphs[0], graphs[1])
	_, fewer := sparse.Beyond(b, graphs[1], graphs[0])
	return !more && !fewer
}

func (s specimen) reported(findings []twolevel.Finding, kind twolevel.FindingKind, rule *twolc.Rule) bool {
	return slices.ContainsFunc(findings, func(f twolevel.Finding) bool { return f.Kind == kind && f.Rules[0].Position == s.Position(rule) })
}

func TestRulesAreDeadJustWhenBanningThemChangesNothing(t *testing.T) {
	dead := 0
	eachSpecimen(t, func(s specimen) {
		findings := lintOf(t, s.grammar, twolevel.LintOptions{Kinds: []twolevel.FindingKind{twolevel.DeadRule}})
		for _, rule := range s.Rules {
			if rule.Long || rule.Arrow == syntax.Excludes {
				continue
			}
			head := s.text[rule.From:rule.Contexts[0].From]
			ban := strings.NewReplacer("<=>", "/<=", "=>", "/<=", "<=", "/<=").Replace(head) + s.text[rule.Contexts[0].From:rule.To]
			want := s.acceptsTheSame(s.text + "\n" + ban + "\n")
			if got := s.reported(findings, twolevel.DeadRule, rule); got != want {
				t.Errorf("%s: dead is %v, want %v", rule.Name, got, want)
			} else if got {
				dead++
			}
		}
	})
	if dead == 0 {
		t.Error("no grammar had a dead rule")
	}
}

func TestImpliedRulesCanAllBeDeleted(t *testing.T) {
	implied := 0
	eachSpecimen(t, func(s specimen) {
		findings := lintOf(t, s.grammar, twolevel.LintOptions{Kinds: []twolevel.FindingKind{twolevel.ImpliedRule}})
		edited := s.text
		for _, rule := range slices.Backward(s.Rules) {
			if s.reported(findings, twolevel.ImpliedRule, rule) {
				edited, implied = edited[:rule.From]+edited[rule.To:], implied+1
			}
		}
		if edited != s.text && !s.acceptsTheSame(edited) {
			t.Errorf("it differs from\n%s", edited)
		}
	})
	if implied == 0 {
		t.Error("no grammar had an implied rule")
	}
}

// shortWords returns every string of at most three letters, between edges if the grammar has them as letters.
func (s specimen) shortWords() [][]int {
	words := [][]int{{}}
	for i := 0; len(words[i]) < 3; i++ {
		for letter := range s.Pairs {
			words = append(words, append(slices.Clip(words[i]), letter))
		}
	}
	for i, word := range words {
		if s.Framed {
			words[i] = slices.Concat([]int{s.Edge()}, word, []int{s.Edge()})
		}
	}
	return words
}

func TestConflictsAreRealAndNoneIsMissed(t *testing.T) {
	conflicts := 0
	eachSpecimen(t, func(s specimen) {
		findings := lintOf(t, s.grammar, twolevel.LintOptions{Kinds: []twolevel.FindingKind{twolevel.Conflict, twolevel.NoOutput}})
		for _, f := range findings {
			if f.Witness != nil && !s.Resolved && s.random.Features&testgen.Conflicts == 0 && len(f.Witness.Input) <= 4 {
				if outputs := s.random.Outputs(f.Witness.Input, 6); len(outputs) > 0 {
					t.Errorf("%s: %s gives %v", f.Message, f.Witness.Input, outputs)
				}
			}
		}
		stage := s.Relation().Stages[0]
		for _, word := range s.shortWords() {
			first, second := s.clashIn(word)
			input := strings.ReplaceAll(strings.Join(sparse.Uppers(sparse.Spelled(stage.Pairs, word)), ""), sparse.Identity, testgen.Unknown)
			if first == nil {
				continue
			}
			if outputs, err := s.grammar.Relation().Apply(t.Context(), input); err != nil || len(outputs.Words) > 0 {
				continue
			}
			if conflicts++; !slices.ContainsFunc(findings, func(f twolevel.Finding) bool {
				return f.Kind != twolevel.NoOutput && slices.Contains(f.Rules, s.Origin(first)) && slices.Contains(f.Rules, s.Origin(second))
			}) {
				t.Errorf("%s and %s conflict in %s", first.Name, second.Name, input)
			}
		}
	})
	if conflicts == 0 {
		t.Error("no grammar had a conflict")
	}
}

// clashIn returns two <= rules that demand different pairs at one place of a word that all else allows.
func (s specimen) clashIn(word []int) (_, _ *twolc.Rule) {
	var broken []*twolc.Half
	for _, half := range s.Halves {
		if !half.DFA.Accepts(word) {
			broken = append(broken, half)
		}
	}
	if len(broken) != 1 || broken[0].Arrow != syntax.Coerces || broken[0].Centre() == dfa.None {
		return nil, nil
	}
	for at, letter := range word {
		holds := func(half *twolc.Half) bool { return s.Holds(half.Places, word[:at], word[at+1:]) }
		for _, other := range s.Halves {
			if other.Arrow == syntax.Coerces && other.Centre() == letter && broken[0].Targets.Has(letter) && holds(other) && holds(broken[0]) {
				return broken[0].Variants[0].Rule, other.Variants[0].Rule
			}
		}
	}
	return nil, nil
}

// blocks reports whether the rules in a bit set leave a word without an output.
func (s specimen) blocks(set uint, word string) bool {
	r := s.Relation()
	r.Stages[0].Constraints = slices.DeleteFunc(r.Stages[0].Constraints, func(c cascade.Constraint) bool {
		return len(c.Origins) > 0 && !slices.ContainsFunc(s.Rules, func(rule *twolc.Rule) bool {
			return set>>rule.Index&1 == 1 && slices.Contains(c.Origins, s.Origin(rule))
		})
	})
	return cascade.NewMachine(r.Stages[0], r.Symbols).Paths(budget.New(s.T.Context()), cascade.Line(strings.Split(word, ""))).IsEmpty()
}

func TestExplainNamesASmallestBlockingSet(t *testing.T) {
	several := 0
	eachSpecimen(t, func(s specimen) {
		for _, word := range testgen.Words(s.random.Symbols, 2) {
			if s.Framed && len(word) > 0 && !s.blocks(^uint(0), word) {
				continue // free insertions give hundreds of outputs, all alike
			}
			explanation, err := s.grammar.Explain(t.Context(), word, nil)
			if err != nil {
				t.Fatal(err)
			}
			if explanation.Blockage == nil {
				wantDerivations(t, s.grammar, explanation)
				continue
			}
			named := uint(0)
			for _, rule := range s.Rules {
				if slices.Contains(explanation.Blockage.Rules, s.Origin(rule)) {
					named |= 1 << rule.Index
				}
			}
			if !s.blocks(named, word) || len(explanation.Blockage.Rejections) != bits.OnesCount(named) {
				t.Errorf("%q is not blocked as %+v says", word, explanation.Blockage)
			}
			for set := range uint(1) << len(s.Rules) {
				if bits.OnesCount(set) < bits.OnesCount(named) && s.blocks(set, word) {
					t.Errorf("%q is blocked by the rules %b, fewer than %b", word, set, named)
				}
			}
			several += bits.OnesCount(named) / 2
		}
	})
	if several == 0 {
		t.Error("no word needed two rules to block it")
	}
}

func wantDerivations(t *testing.T, g *twolevel.Grammar, explanation fst.Explanation) {
	t.Helper()
	var outputs []string
	for _, derivation := range explanation.Derivations {
		upper := ""
		for _, pair := range derivation.Pairs {
			upper += pair.Upper
		}
		if outputs = append(outputs, derivation.Output); upper != explanation.Input {
			t.Errorf("a derivation of %q reads %q", explanation.Input, upper)
		}
	}
	if want, err := g.Relation().Apply(t.Context(), explanation.Input); err != nil || !slices.Equal(outputs, want.Words) {
		t.Errorf("%q is explained as giving %v, want %v, %v", explanation.Input, outputs, want.Words, err)
	}
}

func TestSuggestedTestsPassAndCloseTheirGaps(t *testing.T) {
	suggested := 0
	eachSpecimen(t, func(s specimen) {
		before := outcomeOf(t, s.grammar, corpus.Tests{Suggest: true})
		text, hopeless := s.text, 0
		for _, gap := range before.Gaps {
			if text += "\n" + gap.Suggestion; gap.Suggestion == "" {
				hopeless++
			}
		}
		after := outcomeOf(t, compileText(t, text, s.Resolved), corpus.Tests{Suggest: true})
		if suggested += len(after.Tests); after.Count(corpus.Passed) != len(before.Gaps)-hopeless || len(after.Gaps) > hopeless {
			t.Errorf("with its suggestions\n%s\nthe outcome is %+v", text, after)
		}
	})
	if suggested == 0 {
		t.Error("no test was suggested")
	}
}
