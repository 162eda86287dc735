package expected_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

func ExampleFunctional() {
	ctx := context.Background()
	x, err := process.FBM(ctx, algebra.Symbol("H"), 1)
	if err != nil {
		log.Fatal(err)
	}
	value, err := expected.Functional(ctx, algebra.Monomial(algebra.Int(1), algebra.NewWord(2, 1, 2)), x, expected.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value.Number, "by", value.Method)
	// Output: (2*H - 1)/(4*H + 2) by closed form
}

func ExampleSignature() {
	ctx := context.Background()
	x, err := process.RiemannLiouville(ctx, algebra.Frac(1, 4))
	if err != nil {
		log.Fatal(err)
	}
	result, err := expected.Signature(ctx, x, algebra.TotalLevel(3), false, expected.Options{})
	if err != nil {
		log.Fatal(err)
	}
	i, err := result.Values.Layout().Index(algebra.NewWord(2, 2, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.10f by %s\n", result.Values.At(i), result.Method)
	// Output: 0.3333333333 by closed form
}
