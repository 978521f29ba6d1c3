package rewrite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

func ExampleMigrate() {
	ctx := context.Background()
	grammar, err := twolevel.Compile(ctx, source.New("rules.twol", `Alphabet a d n t ; Rules "voicing" t:d <=> n _ a ;`), twolevel.Options{})
	if err != nil {
		log.Fatal(err)
	}
	migration, err := rewrite.Migrate(ctx, grammar, rewrite.MigrateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(migration.Proof.Verdict)
	fmt.Println(migration.Rules[0].Text)
	// Output:
	// equivalent
	// define Voicing t -> d || n _ a ;
}
