package rewrite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

func Example() {
	ctx := context.Background()
	script, err := rewrite.Compile(ctx, source.New("swap.xfst", "regex a -> b, b -> a || x _ ;"), rewrite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := script.Relation().Apply(ctx, "xaxbab")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outputs.Words)
	// Output: [xbxaab]
}
