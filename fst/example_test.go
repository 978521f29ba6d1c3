package fst_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

func Example() {
	ctx := context.Background()
	relation, err := fst.ReadATT(ctx, source.New("voicing.att", "0\t0\ta\ta\n0\t0\tt\td\n0\t0\td\td\n0\n"))
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range []*fst.Relation{relation, relation.Inverse()} {
		outputs, err := r.Apply(ctx, "ada")
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(outputs.Words)
	}
	// Output:
	// [ada]
	// [ada ata]
}
