package solve

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// teamSize is how many guides a search steps at once. A new state of the search is mostly made
// of known states of its teams, which halves the time of the hardest real proof.
const teamSize = 6

// A team is the product of some guides, built as far as it is walked. One guide alone is its own product.
type team struct {
	members []*guide
	// remaining has, for each state, the most that a member has still to read.
	remaining []int32
	classes   *dfa.Partition
	columns   [][]int32 // by member and class
	states    intern.Lists
	// rows are those that were asked for, and rowOf has the index of each state's plus one. Most states never get one.
	rows  [][]int32
	rowOf []int32
}

func newTeam(members []*guide) *team {
	t := &team{members: slices.Clone(members)}
	if t.isSingle() {
		t.remaining = members[0].remaining
		return t
	}
	t.classes = dfa.NewPartition(0)
	for _, g := range members {
		t.classes.Split(g.DFA)
	}
	for _, g := range members {
		t.columns = append(t.columns, t.classes.ColumnsOf(g.DFA))
	}
	t.number(make([]int32, len(members)))
	return t
}

// regroup puts the guides into teams, and keeps those that have not changed. The first guide is large and the last may grow, so each stays alone.
func (s *search) regroup() {
	old := s.teams
	s.teams = nil
	for from := 0; from < len(s.guides); {
		members := s.guides[from : from+1]
		if from > 0 && from+teamSize < len(s.guides) {
			members = s.guides[from : from+teamSize]
		}
		from += len(members)
		if at := len(s.teams); at < len(old) && slices.Equal(old[at].members, members) {
			s.teams = append(s.teams, old[at])
			continue
		}
		for _, g := range members {
			s.usable = s.usable.And(g.letters)
		}
		t := newTeam(members)
		if s.teams = append(s.teams, t); t.isSingle() {
			s.classes.Split(members[0].DFA)
		} else {
			s.classes.SplitLike(t.classes)
		}
	}
}

func (t *team) isSingle() bool { return len(t.members) == 1 }

func (t *team) number(states []int32) int32 {
	id := t.states.ID(states)
	if int(id) == len(t.remaining) {
		most := int32(0)
		for i, g := range t.members {
			most = max(most, g.remaining[states[i]])
		}
		t.remaining, t.rowOf = append(t.remaining, most), append(t.rowOf, 0)
	}
	return id
}

func (t *team) start() int32 {
	if t.isSingle() {
		return t.members[0].Start()
	}
	states := make([]int32, len(t.members))
	for i, g := range t.members {
		states[i] = g.Start()
	}
	return t.number(states)
}

func (t *team) isFinal(state int32) bool {
	if t.isSingle() {
		return t.members[0].Final(state)
	}
	for i, own := range t.states.At(state) {
		if !t.members[i].Final(own) {
			return false
		}
	}
	return true
}

func (t *team) class(letter int) int32 {
	if t.isSingle() {
		return t.members[0].Class(letter)
	}
	return t.classes.Class(letter)
}

func (t *team) width() int {
	if t.isSingle() {
		return t.members[0].Width()
	}
	return t.classes.Len()
}

// row returns the successors of a state, by class. A class that ends any member leads to dfa.Dead.
func (t *team) row(state int32) []int32 {
	if t.isSingle() {
		return t.members[0].Row(state)
	}
	if number := t.rowOf[state]; number > 0 {
		return t.rows[number-1]
	}
	var from [teamSize][]int32
	for i, own := range t.states.At(state) {
		from[i] = t.members[i].Row(own)
	}
	row := make([]int32, t.classes.Len())
	var next [teamSize]int32
	for class := range row {
		alive := true
		for i := 0; i < teamSize && alive; i++ {
			next[i] = from[i][t.columns[i][class]]
			alive = next[i] != dfa.Dead
		}
		if alive {
			row[class] = t.number(next[:])
		}
	}
	t.rows = append(t.rows, row)
	t.rowOf[state] = int32(len(t.rows))
	return row
}

// unpack appends the state of each member.
func (t *team) unpack(states []int32, state int32) []int32 {
	if t.isSingle() {
		return append(states, state)
	}
	return append(states, t.states.At(state)...)
}

// cells returns the size of what has been built, in 32-bit words.
func (t *team) cells() int { return t.states.Cells() + len(t.rows)*t.width() }
