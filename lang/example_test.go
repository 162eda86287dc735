package lang_test

import (
	"context"
	"fmt"

	"github.com/sigcalc/sigcalc/lang"
)

func ExampleParser_Parse() {
	_, err := lang.NewParser().Parse(context.Background(), "a.sig", "x = 1\n1 2 sh 3 gsh 4")
	fmt.Println(err)
	// Output: a.sig:2:10: mixing ⧢ and • needs parentheses
}
