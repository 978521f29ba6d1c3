package corpus_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

func ExampleLexicon_Then() {
	ctx := context.Background()
	script, err := rewrite.Compile(ctx, source.New("rules.xfst", "regex y -> i e || _ s ;"), rewrite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	lexicon, err := corpus.ReadLexicon(ctx, source.New("words.lexc", "LEXICON Root\ncity+Pl:citys # ;\n"), nil)
	if err != nil {
		log.Fatal(err)
	}
	generator, err := lexicon.Then(ctx, script.Relation())
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := generator.Apply(ctx, "city+Pl")
	fmt.Println(outputs.Words, err)
	// Output: [cities] <nil>
}
