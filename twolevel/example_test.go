package twolevel_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

func Example() {
	ctx := context.Background()
	grammar, err := twolevel.Compile(ctx, source.New("rules.twol", `Alphabet a k m p t N:n N:m p:m ; Rules
"N is m before p" N:m <=> _ p: ;
"p is m after m" p:m <=> :m _ ;`), twolevel.Options{})
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := grammar.Relation().Apply(ctx, "kaNpat")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outputs.Words)
	// Output: [kammat]
}
