package lexc

import (
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A folder builds the states of sorted entries, sharing their beginnings and
// their ends (Daciuk, Mihov, Watson and Watson's construction for sorted data).
// The full trie never exists, and minimisation starts from a graph near its final size.
//
// Only the states on the path of the latest entry can still get arcs. They are
// open; every other state is in closed, by its arcs.
type folder struct {
	builder *sparse.Builder
	first   int32 // the state of the first list in closed
	closed  intern.Lists

	path   []int32 // the letters of the latest entry
	arcs   []int32 // letter and target of each arc of the open states, in order of depth
	starts []int   // by depth, less one: where that state's arcs start
}

// add takes the letters of an entry, followed by its negated continuation.
func (f *folder) add(cells []int32) {
	letters, continuation := cells[:len(cells)-1], -cells[len(cells)-1]
	shared := 0
	for shared < min(len(letters), len(f.path)) && letters[shared] == f.path[shared] {
		shared++
	}
	f.closeBelow(shared)
	for range letters[shared:] {
		f.starts = append(f.starts, len(f.arcs))
	}
	f.path, f.arcs = letters, append(f.arcs, sparse.Free, continuation)
}

// finish returns the state that the entries start at, and makes ready for another class.
func (f *folder) finish() int32 {
	f.closeBelow(0)
	f.path = nil
	return f.close(0)
}

func (f *folder) closeBelow(depth int) {
	for last := len(f.starts) - 1; last >= depth; last-- {
		state := f.close(f.starts[last])
		f.arcs, f.starts = append(f.arcs, f.path[last], state), f.starts[:last]
	}
}

// close returns a state with the arcs from start on, and drops them.
func (f *folder) close(start int) int32 {
	arcs := f.arcs[start:]
	f.arcs = f.arcs[:start]
	if len(arcs) == 2 && arcs[0] == sparse.Free {
		return arcs[1]
	}
	state := f.first + f.closed.ID(arcs)
	if int(state) == f.builder.States() {
		f.builder.State()
		for i := 0; i < len(arcs); i += 2 {
			f.builder.Arc(state, arcs[i], arcs[i+1])
		}
	}
	return state
}
