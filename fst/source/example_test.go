package source_test

import (
	"fmt"
	"log"

	"github.com/twol2rx/twol2rx/fst/source"
)

func Example() {
	file, err := source.Decode("rules.twol", []byte("Alphabet\r\n  a \xe4 ;\r\n"), "latin1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Warning(len("Alphabet\n  a "), "no rule names this symbol", ""))
	// Output:
	// rules.twol:2:5: warning: no rule names this symbol
	//   a ä ;
	//     ^
}
