package path_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/path"
)

func ExamplePath_Signature() {
	ctx := context.Background()
	p, err := path.New(2, []algebra.Float{0, 0, 1, 0, 1, 3})
	if err != nil {
		log.Fatal(err)
	}
	signature, err := p.Signature(ctx, algebra.Shape{Dim: 2, Level: algebra.TotalLevel(2)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(signature.Poly(ctx))
	// Output: 1.0*∅ + 1.0*e1 + 3.0*e2 + 0.5*(1 1) + 3.0*(1 2) + 4.5*(2 2) <nil>
}
