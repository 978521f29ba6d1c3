package solve

import (
	"math/bits"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// Branches are all the moves that a search may make, sorted by where they lead.
//
// Of a hundred moves from one state, most end some automaton and the others lead to
// about ten states. So they are handled as sets of bits, and each successor is met once.
type branches struct {
	moves []move
	forks []fork // by team
	// kinds has, for each move and team, the index of the class among those of the fork.
	kinds []int32
	// words is the length of a set of moves, and costly has those that read a symbol.
	words  int
	costly []uint64
	// sets has, for each state of a team that was met, the moves that do not end it, and then its branches.
	// A branch is one word for its target and what remains from there, followed by its moves.
	sets []uint64
	// taken has, for each such state, where its sets start, and then where the branch of each kind does.
	taken      []int32
	open, same []uint64
	current    []int32 // by team: where its part of taken starts
	// kindOf has, for each class of a team, its index plus one.
	kindOf []int32
}

// A fork finds the branches of one team.
type fork struct {
	// classes are those of the team that some move has, and members has the moves of each.
	classes []int32
	members []uint64
	// from has, for each state, where its part of taken starts, and to where the latest branch to it does. Both are 0 at first.
	from, to []int32
}

// prepareBranches takes one letter for each class that the automata tell apart, the most ordinary first.
func (s *search) prepareBranches() {
	b := &s.branches
	s.seenClasses, b.moves = cleared(s.seenClasses, s.classes.Len()), b.moves[:0]
	for _, letter := range s.ranking().preferred {
		if class := s.classes.Class(letter); !s.seenClasses[class] && (s.focus.IsEmpty() || s.focus.Has(letter)) {
			if s.seenClasses[class] = true; s.usable.Has(letter) {
				b.moves = append(b.moves, s.move(letter))
			}
		}
	}
	b.words = (len(b.moves) + 63) / 64
	b.costly, b.open, b.same = cleared(b.costly, b.words), cleared(b.open, b.words), cleared(b.same, b.words)
	for k, m := range b.moves {
		b.costly[k/64] |= uint64(m.cost) << (k % 64)
	}
	b.current, b.forks = cleared(b.current, len(s.teams)), slices.Grow(b.forks[:0], len(s.teams))[:len(s.teams)]
	b.kinds = cleared(b.kinds, len(b.moves)*len(s.teams))
	for i, t := range s.teams {
		b.classify(i, t)
	}
	b.forget()
}

// classify groups the moves as the team with some index does.
func (b *branches) classify(index int, t *team) {
	f := &b.forks[index]
	f.classes, f.members, b.kindOf = f.classes[:0], cleared(f.members, t.width()*b.words), cleared(b.kindOf, t.width())
	for k, m := range b.moves {
		class := t.class(int(m.letter))
		if b.kindOf[class] == 0 {
			f.classes = append(f.classes, class)
			b.kindOf[class] = int32(len(f.classes))
		}
		kind := b.kindOf[class] - 1
		b.kinds[k*len(b.forks)+index] = kind
		f.members[int(kind)*b.words+k>>6] |= 1 << (k & 63)
	}
}

// mostBranchCells caps what is kept of the branches, in 32-bit words. They can always be sorted again.
const mostBranchCells = 4 << 20

func (b *branches) forget() {
	b.sets, b.taken = append(b.sets[:0], 0), append(b.taken[:0], 0)
	for i := range b.forks {
		f := &b.forks[i]
		f.from, f.to = f.from[:0], f.to[:0]
	}
}

func cleared[T any](cells []T, n int) []T { return extended(cells[:0], n) }

// extended returns at least n cells, of which the new ones are zero.
func extended[T any](cells []T, n int) []T {
	// A large slice that append grows leaves four times its size as garbage.
	if n > cap(cells) {
		cells = append(make([]T, 0, max(n, 2*cap(cells))), cells...)
	}
	return append(cells, make([]T, max(n-len(cells), 0))...)
}

// sort finds the branches of one state of a team.
func (b *branches) sort(f *fork, t *team, state int32) {
	row, words := t.row(state), b.words
	if len(f.from) < len(t.remaining) {
		f.from, f.to = extended(f.from, len(t.remaining)), extended(f.to, len(t.remaining))
	}
	f.from[state] = int32(len(b.taken))
	b.taken = slices.Grow(b.taken, 1+len(f.classes))[:len(b.taken)+1+len(f.classes)]
	live, taken := len(b.sets), b.taken[f.from[state]+1:]
	sets, end := extended(b.sets, live+words+len(f.classes)*(1+words)), live+words
	b.taken[f.from[state]] = int32(live)
	for kind, class := range f.classes {
		target := row[class]
		if target == dfa.Dead {
			continue
		}
		branch := int(f.to[target])
		if branch < live {
			if t.remaining[target] >= unreachable {
				continue
			}
			branch, end = end, end+1+words
			f.to[target], sets[branch] = int32(branch), uint64(target)<<32|uint64(t.remaining[target])
		}
		taken[kind] = int32(branch)
		for w, moves := range f.members[kind*words:][:words] {
			sets[branch+1+w] |= moves
			sets[live+w] |= moves
		}
	}
	b.sets = sets[:end]
}

// stand makes some states of the teams the current ones, and opens the moves that end none of them.
func (b *branches) stand(teams []*team, state []int32) {
	if 2*len(b.sets)+len(b.taken) > mostBranchCells {
		b.forget()
	}
	for w := range b.open {
		b.open[w] = ^uint64(0)
	}
	for i, t := range teams {
		f := &b.forks[i]
		if int(state[i]) >= len(f.from) || f.from[state[i]] == 0 {
			b.sort(f, t, state[i])
		}
		b.current[i] = f.from[state[i]]
		for w, moves := range b.sets[b.taken[b.current[i]]:][:b.words] {
			b.open[w] &= moves
		}
	}
}

// follow puts into next the states that an open move leads to, and closes all the moves that do the same. It returns the estimate there.
func (b *branches) follow(k int, next []int32) (estimate int32) {
	sets, taken, w, near := b.sets, b.taken, k>>6, ^uint64(0)
	kinds, same := b.kinds[k*len(b.current):][:len(b.current)], b.same[w+1:]
	next = next[:len(b.current)]
	for v := range same {
		same[v] = ^uint64(0)
	}
	for i, from := range b.current {
		branch := int(taken[from+1+kinds[i]])
		head := sets[branch]
		next[i], estimate, near = int32(head>>32), max(estimate, int32(head)), near&sets[branch+1+w]
		for v := range same {
			same[v] &= sets[branch+2+w+v]
		}
	}
	// A move at another cost may be a shorter way there.
	b.same[w] = near
	for free := uint64(b.moves[k].cost) - 1; w < b.words; w++ {
		b.open[w] &^= b.same[w] & (b.costly[w] ^ free)
	}
	return estimate
}

// branchOut visits each successor of a node once, by the most ordinary move that leads there.
func (s *search) branchOut(id int32, state []int32) {
	b, first, length := &s.branches, len(s.nodes), s.nodes[id].length
	b.stand(s.teams, state)
	for w := range b.open {
		for b.open[w] != 0 {
			k := 64*w + bits.TrailingZeros64(b.open[w])
			estimate := b.follow(k, s.next)
			s.visit(s.next, node{parent: id, letter: b.moves[k].letter, length: length + b.moves[k].cost}, estimate)
		}
	}
	s.preferOrdinary(first)
}
