package twolevel_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

func ExampleGrammar_Lint() {
	ctx := context.Background()
	grammar, err := twolevel.Compile(ctx, source.New("rules.twol", `Alphabet a d n d:t d:n ; Rules
"Devoicing" d:t <=> _ .#. ;
"Assimilation" d:n <=> n _ ;`), twolevel.Options{})
	if err != nil {
		log.Fatal(err)
	}
	findings, err := grammar.Lint(ctx, twolevel.LintOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(findings[0].Message, "in", findings[0].Witness.Input)
	// Output: "Devoicing" demands d:t where "Assimilation" demands d:n in nd
}
