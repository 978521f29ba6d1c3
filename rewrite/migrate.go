package rewrite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel"
)

// MigrateOptions adjust a migration.
type MigrateOptions struct {
	// Lexicon, if not nil, lets the script differ from the grammar on words that the lexicon lacks.
	Lexicon *corpus.Lexicon
	// Onto, if not empty, names a network that the script's user defines, to stand first in its chain.
	Onto string
}

// Migrate turns a two-level grammar into a script of replace rules, and proves the two equivalent.
// The proof starts from the script's text, through [Compile] and [equiv.Check], and takes nothing from the synthesis on trust.
//
// There is a script even if ctx ends or a limit is reached. Its proof is then
// Undecided, and its header says "unproved".
func Migrate(ctx context.Context, grammar *twolevel.Grammar, options MigrateOptions) (*Migration, error) {
	m := migrator{grammar: grammar, compiled: grammar.Compiled(engine.Key{}), MigrateOptions: options}
	if err := cmp.Or(m.checkOnto(), m.checkSymbols()); err != nil {
		return nil, err
	}
	m.readLexicon(ctx)
	m.settleSplitting()
	var migration *Migration
	for ambition := plan.Polished; ambition >= plan.Floor; ambition-- {
		attempt, err := m.attempt(ctx, ambition)
		switch {
		case err != nil && ambition == plan.Floor && migration == nil:
			return nil, err
		case err != nil:
			continue
		case attempt.Proof.Verdict == equiv.Equivalent:
			return attempt, nil
		}
		// A plainer script may be provable. If none is, the best one that was not refuted stands.
		if migration == nil || migration.Proof.Verdict == equiv.Different {
			migration = attempt
		}
		if ctx.Err() != nil && migration.Proof.Verdict == equiv.Undecided {
			break
		}
	}
	return migration, nil
}

type migrator struct {
	MigrateOptions
	grammar  *twolevel.Grammar
	compiled *twolc.Compiled
	// inputs are the words of the lexicon, or nil, and reserved its symbols.
	inputs   *sparse.Graph
	reserved []string
	// respelled has the pieces of the symbols that the script takes apart.
	respelled map[string][]string
	warnings  []source.Diagnostic
}

// readLexicon sets a very large lexicon aside. Every question would walk all of it, which takes minutes and gigabytes.
func (m *migrator) readLexicon(ctx context.Context) {
	if m.Lexicon == nil {
		return
	}
	m.reserved = m.Lexicon.Symbols()
	b := budget.New(ctx)
	if words, _, _ := m.Lexicon.Feeding(engine.Key{}, b, m.compiled.Relation()); b.Err() == nil {
		m.inputs = words.Acceptor(sparse.SymbolsOf(m.compiled.Pairs))
	}
	if m.inputs == nil || m.inputs.Size() > solve.MostComposedArcs {
		m.Lexicon, m.inputs = nil, nil
	}
}

func (m *migrator) checkOnto() error {
	if m.Onto == "" {
		return nil
	}
	if !emit.IsName(m.Onto) {
		return fmt.Errorf("%q cannot name a network: use up to 40 letters and digits", m.Onto)
	}
	for _, symbol := range sparse.SymbolsOf(m.compiled.Pairs) {
		if symbol == m.Onto {
			return fmt.Errorf("%s cannot name a network, because it is a symbol of the grammar", m.Onto)
		}
	}
	return nil
}

func (m *migrator) attempt(ctx context.Context, ambition plan.Ambition) (*Migration, error) {
	b := budget.New(ctx)
	if ambition == plan.Floor {
		b = budget.New(budget.WithLimits(context.WithoutCancel(ctx), budget.Limits{}))
	}
	cascade := plan.Make(b, m.compiled, m.inputs, ambition)
	if err := b.Err(); err != nil {
		return nil, err
	}
	fates := fates{cascade, m.inputs != nil}
	written := emit.Write(cascade, emit.Options{Onto: m.Onto, Reserved: m.reserved, Respelled: m.respelled, WhyDropped: fates.whyDropped})
	if err := b.Err(); err != nil {
		return nil, err
	}
	migration := &Migration{Rules: fates.rules(written.Steps), SourceSize: m.compiled.Size(), ScriptSize: emit.Size(written.Body), Warnings: m.warnings}
	proof, err := m.prove(ctx, written.Body)
	migration.Proof, migration.Script = proof, m.header(proof)+written.Body
	return migration, err
}

// prove reads the body of a script. The header that is put before it is only comments.
func (m *migrator) prove(ctx context.Context, body string) (equiv.Result, error) {
	file := source.New("the script", m.header(equiv.Result{Verdict: equiv.Different})+body)
	read, err := Compile(ctx, file, Options{})
	if errors.Is(err, fst.ErrBudget) {
		return equiv.Result{Verdict: equiv.Undecided, Covered: "nothing", Stopped: "reading the script back: " + err.Error()}, nil
	}
	if err != nil {
		return equiv.Result{}, fmt.Errorf("the script does not read back, which is a fault of twol2rx: %w", err)
	}
	return equiv.Check(ctx, m.grammar.Relation(), read.Relation(), equiv.Options{Lexicon: m.Lexicon}), nil
}

// header has the same number of lines whatever the verdict, so that the lines of a counterexample's rules stay true.
func (m *migrator) header(proof equiv.Result) string {
	name := func(path string) string { return strconv.Quote(filepath.Base(path)) }
	header := "# Replace rules for foma and hfst-xfst, made by twol2rx from " + name(m.compiled.File.Name())
	if m.compiled.Resolved {
		header += " with --resolve"
	}
	switch proof.Verdict {
	case equiv.Equivalent:
		header += ".\n# Proved equivalent to that grammar"
	case equiv.Different:
		header += ".\n# This script is unproved and WRONG: it differs from that grammar"
	case equiv.Undecided:
		header += ".\n# This script is unproved: twol2rx could not show that it equals that grammar"
	}
	if m.Lexicon != nil {
		header += " on the words of the lexicon " + name(m.Lexicon.Name()) + ".\n# On other words the two may differ: check again when the lexicon grows.\n"
	} else {
		header += " on every word.\n"
	}
	for _, warning := range m.warnings {
		header += emit.Remark("Warning: "+warning.Message+".") + "\n"
	}
	return header + "\n"
}
