package fst_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst"
)

// replacing returns the relation that turns each from into to, and copies all else.
func replacing(from, to string) *fst.Relation {
	var b fst.Builder
	b.Arc(0, fst.Pair{Upper: from, Lower: to}, 0)
	b.Arc(0, fst.Pair{Upper: to, Lower: to}, 0)
	b.Arc(0, fst.Pair{Upper: fst.Identity, Lower: fst.Identity}, 0)
	b.Accept(0)
	return b.Relation()
}

func ExampleBuilder() {
	var b fst.Builder
	end := b.State()
	b.Arc(0, fst.Pair{Upper: fst.Identity, Lower: fst.Identity}, 0)
	b.Arc(0, fst.Pair{Upper: "+Pl", Lower: "s"}, end)
	b.Accept(end)
	plural := b.Relation()
	outputs, err := plural.Apply(context.Background(), "cat+Pl")
	fmt.Println(plural.Split("cat+Pl"), outputs.Words, err)
	// Output: [c a t +Pl] [cats] <nil>
}

func ExampleCompose() {
	outputs, err := fst.Compose(replacing("a", "e"), replacing("e", "i")).Apply(context.Background(), "baker")
	fmt.Println(outputs.Words, err)
	// Output: [bikir] <nil>
}

func ExampleUnion() {
	ctx := context.Background()
	either, err := fst.Union(ctx, replacing("a", "e"), replacing("a", "o"))
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := either.Apply(ctx, "banana")
	fmt.Println(outputs.Words, err)
	// Output: [benene bonono] <nil>
}

func ExampleRelation_Lower() {
	ctx := context.Background()
	results, err := replacing("a", "e").Lower(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, word := range []string{"bed", "bad"} {
		outputs, _ := results.Apply(ctx, word)
		fmt.Println(word, outputs.Words)
	}
	// Output:
	// bed [bed]
	// bad []
}

func ExampleRelation_ApplySymbols() {
	for _, word := range [][]string{{"sh", "e"}, {"s", "h", "e"}} {
		outputs, err := replacing("sh", "š").ApplySymbols(context.Background(), word)
		if err != nil {
			log.Fatal(err)
		}
		for path := range outputs.Paths() {
			fmt.Println(path)
		}
	}
	// Output:
	// [{š š} {e e}]
	// [{s s} {h h} {e e}]
}

func ExampleTransducer() {
	t, err := replacing("a", "e").Transducer(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for state := range t.States() {
		for pair, target := range t.Arcs(state) {
			fmt.Println(state, target, pair.Upper, pair.Lower, t.Final(target))
		}
	}
	// Output:
	// 0 0 a e true
	// 0 0 e e true
	// 0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@ true
}
