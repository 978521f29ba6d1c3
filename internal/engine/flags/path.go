package flags

import "github.com/twol2rx/twol2rx/internal/engine/sparse"

// A Path keeps the settings along one path of a depth-first walk.
type Path struct {
	operations []operation
	settings   []setting
	// earlier has what each step so far has overwritten.
	earlier []setting
}

// NewPath returns the empty path over the given pairs, on whose upper side some flags are obeyed.
func NewPath(pairs []sparse.Pair, obeyed []string) *Path {
	operations, features := operationsOf(pairs, obeyed)
	return &Path{operations: operations, settings: make([]setting, features)}
}

// Enter takes a step, and reports whether the flags still agree. Either way, Leave must take it back.
func (p *Path) Enter(arc sparse.Arc) bool {
	o := operationOf(p.operations, arc)
	if o.operator != 0 {
		p.earlier = append(p.earlier, p.settings[o.feature])
	}
	return o.perform(p.settings)
}

// Leave takes back the last step.
func (p *Path) Leave(arc sparse.Arc) {
	if o := operationOf(p.operations, arc); o.operator != 0 {
		last := len(p.earlier) - 1
		p.settings[o.feature], p.earlier = p.earlier[last], p.earlier[:last]
	}
}
