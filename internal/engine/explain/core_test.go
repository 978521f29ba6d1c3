package explain

import "testing"

func TestHittingSetIsSmallestUntilTheBranchesRunOut(t *testing.T) {
	// The commonest member, 0, is in no smallest set.
	lists := [][]int{{0, 1}, {0, 1}, {0, 2}, {0, 2}, {1, 3}, {2, 4}}
	ample, scant := hitting{lists, maxBranches}, hitting{lists, 2}
	if set, ok := ample.smallest(0); !ok || len(set) != 2 {
		t.Errorf("got %v, %v; want 1 and 2", set, ok)
	}
	if set, ok := scant.smallest(0); ok {
		t.Errorf("got %v within two branches", set)
	}
}
