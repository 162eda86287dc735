package algebra_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigcalc/sigcalc/algebra"
)

func ExamplePoly_Psi() {
	w := algebra.Monomial(algebra.Int(1), algebra.NewWord(1, 2, 1, 3))
	row, err := w.Psi(context.Background(), algebra.NewSplit(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(row)
	// Output: 1 2 1 3 + 1 2 3 1 + 1 3 2 1 + 2 1 1 3 + 2 1 3 1 + 2 3 1 1 + 3 1 2 1 + 3 2 1 1
}
