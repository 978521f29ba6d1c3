package flags

import "testing"

func TestIs(t *testing.T) {
	for symbol, want := range map[string]bool{
		"@P.Case.Gen@": true, "@D.Case@": true, "@C.X@": true, "@P.Case@": false, "@X.a.b@": false, "@R.@": false, "@0@": false, "": false,
	} {
		if Is(symbol) != want {
			t.Errorf("%q should be a flag: %t", symbol, want)
		}
	}
}
