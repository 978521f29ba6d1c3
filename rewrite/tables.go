package rewrite

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/emit"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/rewrite/internal/revise"
	"github.com/twol2rx/twol2rx/twolevel"
)

// MigrateTables is [Migrate] for the tables of PC-KIMMO. It first recovers two-level rules from them. Where that fails, or
// gives no script that can be proved, the script follows each table state by state. The proof compares it with the tables themselves.
//
// The migration has a [Rule] for each table, whose Source is the rules that were recovered from it, or else the table.
func MigrateTables(ctx context.Context, tables *twolevel.Tables, options MigrateOptions) (*Migration, error) {
	file, hurry := tables.File(engine.Key{}), newHurry(ctx)
	outline, err := tables.Outlined(engine.Key{})
	if err != nil {
		return nil, err
	}
	fresh := func() *migrator {
		recovered := func(inputs *sparse.Graph) (*twolc.Compiled, error) {
			return tables.Recovered(ctx, engine.Key{}, inputs)
		}
		return &migrator{reference: tables.Relation(), compiled: outline, tables: file, recovered: recovered, MigrateOptions: options, hurry: hurry}
	}
	stopSpare := startSpare(ctx, fresh().provedByWalks)
	migration, err := fresh().run(ctx)
	switch spare, ended := stopSpare(), budget.New(ctx).Err(); {
	case err == nil && migration.Proof.Verdict == equiv.Equivalent:
	case spare != nil && ended != nil:
		spare.Shortfall = endedEarly(ended)
		migration, err = spare, nil
	default:
		walked, failure := fresh().byWalks(ctx)
		if failure == nil && (err != nil || walked.Proof.Verdict == equiv.Equivalent) {
			migration, err = walked, nil
		}
	}
	if err != nil {
		return nil, err
	}
	migration.Rules, migration.SourceSize = byTable(file, migration.Rules), file.Size()
	for _, addition := range slices.Concat(migration.Marks, migration.Guesses, migration.Filters) {
		if addition.NeededBy != nil {
			*addition.NeededBy = file.Tables[tableAt(file, addition.NeededBy.Position)].Origin
		}
	}
	return migration, nil
}

// recoverRules puts the rules that the tables have for the words that count, if there are tables, in the place of their outline.
func (m *migrator) recoverRules() (err error) {
	if m.recovered != nil {
		m.compiled, err = m.recovered(m.inputs)
	}
	return err
}

// mostStatesOfTrial caps the proof of a mere rearrangement, of which there are dozens. A lexicon may itself be larger.
const mostStatesOfTrial = 200_000

// revised returns the proved draft of some tables and its script, rearranged for reading as far as proofs allow.
func (m *migrator) revised(b *budget.Budget, d *draft.Draft, best *candidate) (*draft.Draft, *candidate) {
	if m.tables == nil {
		return d, best
	}
	ctx, scope := b.Context(), m.scope()
	if scope.Max = 1; m.Lexicon == nil {
		ctx = budget.WithFewerStates(ctx, mostStatesOfTrial)
	}
	d = revise.Draft(d, func(other *draft.Draft) bool {
		if m.hurry.isDue() {
			return false
		}
		c, err := m.written(b.Fresh(), other)
		// A warning is of something that the peers would read otherwise.
		if err != nil || len(c.read.warnings) > len(best.read.warnings) {
			return false
		}
		if c.proof = best.proof; c.Body != best.Body {
			c.proof = equiv.Check(ctx, m.reference, c.read.Relation(), scope)
		}
		if c.proof.Verdict == equiv.Equivalent {
			best = c
		}
		return best == c
	})
	return d, best
}

// byWalks migrates the automata of the tables, for which the grammar is only an outline.
func (m *migrator) byWalks(ctx context.Context) (*Migration, error) {
	if err := m.prepare(ctx); err != nil {
		return nil, err
	}
	c := &candidate{fates: walkFates{}}
	c.Script = emit.WriteWalks(plan.NewTape(budget.New(ctx), m.compiled, 0), m.writing(c.fates))
	if err := m.prove(ctx, c); err != nil {
		return nil, err
	}
	return m.migration(ctx, c), nil
}

// source returns the text of a rule, which may be that of a table.
func (m *migrator) source(rule *twolc.Rule) string {
	if !rule.IsTable() {
		return m.compiled.Text(rule.Span)
	}
	table := m.tables.Tables[tableAt(m.tables, m.compiled.Position(rule))]
	return m.tables.Source.Text()[table.From:table.To]
}

// walkFates are those of tables that a script follows state by state.
type walkFates struct{}

func (walkFates) form(*twolc.Rule) (Form, string) {
	return Checked, "every pair is tried, and a filter follows the table state by state"
}
func (walkFates) whyDropped(*twolc.Rule) string       { return "" }
func (walkFates) dependsOn(*twolc.Rule) []*twolc.Rule { return nil }

func tableAt(file *kimmo.File, position source.Position) int {
	return slices.IndexFunc(file.Tables, func(t *kimmo.Table) bool { return t.Origin.Position == position })
}

// byTable joins the fates of the rules that come from one table.
func byTable(file *kimmo.File, recovered []Rule) []Rule {
	rules := make([]Rule, len(file.Tables))
	for i, table := range file.Tables {
		rules[i] = Rule{Rule: table.Origin, Form: Dropped, Reason: "the rules of the other tables say what it demands"}
		if row := table.Rows[0]; len(table.Rows) == 1 && row.Final && !slices.Contains(row.Targets, 0) {
			rules[i].Reason = "it only declares pairs"
		}
	}
	gravity := []Form{Dropped, Replace, Checked}
	for _, part := range recovered {
		whole := &rules[tableAt(file, part.Position)]
		if whole.Source == "" || slices.Index(gravity, part.Form) > slices.Index(gravity, whole.Form) {
			whole.Form, whole.Reason = part.Form, part.Reason
		}
		whole.Source, whole.Text = strings.TrimLeft(whole.Source+"\n"+part.Source, "\n"), strings.Trim(whole.Text+"\n"+part.Text, "\n")
		whole.Defines = append(whole.Defines, sparse.Fresh(whole.Defines, part.Defines)...)
		for _, needed := range part.DependsOn {
			whole.DependsOn = append(whole.DependsOn, tableAt(file, recovered[needed].Position))
		}
		whole.DependsOn = slices.Compact(slices.Sorted(slices.Values(whole.DependsOn)))
	}
	return rules
}

// alphabet returns what a script must keep its input to, or nil. Tables give no output for any other symbol, where replace rules would copy it.
func (m *migrator) alphabet() *emit.Alphabet {
	if m.tables == nil {
		return nil
	}
	read := sparse.Fresh(nil, sparse.Uppers(m.tables.Pairs))
	if m.Plain || m.inputs != nil && !slices.ContainsFunc(m.inputs.Pairs, func(p sparse.Pair) bool { return !slices.Contains(read, p.Upper) }) {
		return nil
	}
	return &emit.Alphabet{Read: read, Unread: m.tables.Unread()}
}

// hasProcesses reports whether the rules are best kept apart by their names: most were recovered from tables
// that share their name with others, as the halves of one process do, or some have scans.
func (m *migrator) hasProcesses() bool {
	if m.tables == nil {
		return false
	}
	named, shared := map[string][]source.Position{}, 0
	for _, rule := range m.compiled.Rules {
		named[rule.Name] = append(named[rule.Name], m.compiled.Position(rule))
	}
	for _, places := range named {
		if slices.ContainsFunc(places, func(place source.Position) bool { return place != places[0] }) {
			shared += len(places)
		}
	}
	// A slip can be told from its rule only if that has a step of its own.
	hasScans := slices.ContainsFunc(m.compiled.Definitions, func(d twolc.Definition) bool { return d.Meant != nil })
	return 2*shared > len(m.compiled.Rules) || hasScans
}
