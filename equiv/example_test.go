package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

func Example() {
	ctx := context.Background()
	grammar, err := twolevel.Compile(ctx, source.New("rules.twol", `Alphabet m p ; Rules "nasal" p:m <=> :m _ ;`), twolevel.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"regex p -> m // m _ ;", "regex p -> m || m _ ;"} {
		script, err := rewrite.Compile(ctx, source.New("rules.xfst", text), rewrite.Options{})
		if err != nil {
			log.Fatal(err)
		}
		result := equiv.Check(ctx, grammar.Relation(), script.Relation(), equiv.Options{})
		fmt.Println(result.Verdict)
		for _, c := range result.Counterexamples {
			fmt.Println(c.Input, c.Left.Words, c.Right.Words)
		}
	}
	// Output:
	// equivalent
	// different
	// mpp [mmm] [mmp]
}
