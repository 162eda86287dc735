package control_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/control"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

func ExampleTracking_Optimum() {
	ctx := context.Background()
	x, err := process.FBM(ctx, algebra.Frac(1, 4), 1)
	if err != nil {
		log.Fatal(err)
	}
	value, _, err := control.Tracking{Kappa: 0.1, End: 1}.Optimum(ctx, x)
	fmt.Printf("%.6f %v\n", value, err)
	// Output: 0.206444 <nil>
}

// The constant c that is closest to X(1)² is its mean: E (c − X²)² = c² − 4c⟨2 2⟩ + 24⟨2 2 2 2⟩.
func ExampleMinimize() {
	ctx := context.Background()
	x, err := process.FBM(ctx, algebra.Frac(1, 4), 1)
	if err != nil {
		log.Fatal(err)
	}
	term := func(i, j int, weight int64, letters ...algebra.Letter) control.Term {
		return control.Term{I: i, J: j, Weight: algebra.Int(weight), Poly: algebra.Monomial(algebra.Int(1), algebra.NewWord(letters...))}
	}
	s, err := control.Minimize(ctx, 1, []control.Term{term(1, 1, 1), term(1, 0, -4, 2, 2), term(0, 0, 24, 2, 2, 2, 2)}, x, expected.Options{})
	fmt.Println(s.X, s.Value, err)
	// Output: [1] 2 <nil>
}
