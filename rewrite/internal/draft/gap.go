package draft

import (
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// Gaps are the letters that an inserting task cannot see in a scene.
type gaps struct {
	invisible dfa.Set
	// idle are those that leave a gap for it to fill, and crowding those that may not share one with what it inserts.
	idle, crowding dfa.Set
}

func (p *Planner) gapsIn(t *task, s *scene) *gaps {
	invisible := dfa.SetWhere(len(p.pair), func(letter int) bool { return p.occurring.Has(letter) && s.symbol(letter) == dfa.Skip })
	return &gaps{invisible, invisible.Minus(s.made.And(p.lettersOf(p.pairsOf(t.heads)))), invisible.And(s.done.Or(s.made))}
}

func (g *gaps) key() [3]string { return [3]string{g.invisible.Key(), g.idle.Key(), g.crowding.Key()} }

// GapPlaces are conditions: bare holds between two symbols that nothing but idle letters part, and crowded beside a crowding letter.
type gapPlaces struct{ bare, crowded *dfa.DFA }

func (p *Planner) gapPlaces(g *gaps) gapPlaces {
	return p.gapConditions.Get(g.key(), func() gapPlaces {
		b, all := p.budget, p.occurring
		visible, idle := dfa.OneOf(all.Minus(g.invisible)), dfa.Strings(g.idle)
		bare := p.words.Between(b,
			dfa.Concat(b, dfa.Union(b, dfa.Epsilon(), regex.Before(b, all, visible)), idle),
			dfa.Concat(b, idle, dfa.Union(b, dfa.Epsilon(), regex.After(b, all, visible))))
		crowd, skipped := dfa.OneOf(g.crowding), dfa.Strings(g.invisible)
		crowded := dfa.Union(b,
			p.words.Between(b, regex.Before(b, all, dfa.Concat(b, crowd, skipped)), dfa.Strings(all)),
			p.words.Between(b, dfa.Strings(all), regex.After(b, all, dfa.Concat(b, skipped, crowd))))
		return gapPlaces{bare, crowded}
	})
}
