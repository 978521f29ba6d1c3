package reports_test

import (
	"log"
	"os"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports"
)

func ExampleWrite() {
	result := equiv.Result{
		Verdict: equiv.Different,
		Counterexamples: []equiv.Counterexample{{
			Input: "kaNpat",
			Left:  fst.Outputs{Words: []string{"kammat"}},
			Right: fst.Outputs{Words: []string{"kampat"}},
		}},
	}
	check := reports.Check{Left: "old.twol", Right: "new.twol", Result: result}
	if err := reports.Write(os.Stdout, check, reports.Options{Format: reports.Text}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// different: old.twol and new.twol give different outputs
	//
	// Counterexamples
	// input: kaNpat
	//   old.twol  kam[m]at
	//   new.twol  kam[p]at
}
