package syntax_test

import (
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const grammar = `Alphabet a e N:m N:n p ;
Sets Vowel = a e ;
Rules
! Nasals assimilate.
"N before p" N:m <=> Vowel _ p: ;
`

func ExampleParse() {
	tree, err := syntax.Parse(source.New("nasal.twol", grammar))
	if err != nil {
		log.Fatal(err)
	}
	for _, comment := range tree.Comments {
		fmt.Println(tree.File.Position(comment.From), tree.Text(comment))
	}
	for _, rule := range tree.Rules {
		fmt.Println(tree.File.Position(rule.From), rule.Name, "in", tree.Text(rule.Contexts[0].Span))
	}
	// Output:
	// nasal.twol:4:1 ! Nasals assimilate.
	// nasal.twol:5:1 N before p in Vowel _ p:
}

func ExampleExpr_Walk() {
	tree, err := syntax.Parse(source.New("rule.twol", "e:0 <=> [Vowel | y:i]+ _ ;"))
	if err != nil {
		log.Fatal(err)
	}
	tree.Rules[0].Contexts[0].Left.Walk(func(e *syntax.Expr) bool {
		if e.Op == syntax.Pair {
			fmt.Println(e.Upper.Text, e.Lower.Text)
		}
		return true
	})
	// Output:
	// Vowel Vowel
	// y i
}
