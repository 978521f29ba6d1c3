package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// visits files the states of [unfollowed] by the leader's state and the newest way, which is the rarest.
// A state where many stems meet is visited thousands of times, too often to compare each visit with all others.
type visits struct {
	states *intern.Lists
	keys   intern.Pairs
	byKey  [][]int32
}

const noWay = -1

func (v *visits) key(leader, way int32) int32 {
	key := v.keys.ID(leader, way)
	if int(key) == len(v.byKey) {
		v.byKey = append(v.byKey, nil)
	}
	return key
}

func (v *visits) add(id int32) {
	state, newest := v.states.At(id), int32(noWay)
	if len(state) > 1 {
		newest = state[len(state)-1]
	}
	key := v.key(state[0], newest)
	v.byKey[key] = append(v.byKey[key], id)
}

// haveSome reports whether the leader's state has been visited with only some of the ways.
func (v *visits) haveSome(state []int32, within func(some, all []int32) bool) bool {
	startsWith := func(way int32) bool {
		key := v.key(state[0], way)
		return slices.ContainsFunc(v.byKey[key], func(earlier int32) bool { return within(v.states.At(earlier)[1:], state[1:]) })
	}
	return startsWith(noWay) || slices.ContainsFunc(state[1:], startsWith)
}
