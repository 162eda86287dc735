package stdlib_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"time"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
)

func ExampleMath() {
	ctx := context.Background()
	in := eval.New(stdlib.Math())
	v, err := in.Eval(ctx, "psi(1 2)")
	if err != nil {
		log.Fatal(err)
	}
	p, err := eval.AsPoly(v)
	if err != nil {
		log.Fatal(err)
	}
	for word, coefficient := range p.Terms() {
		fmt.Println(word.Letters(), coefficient)
	}
	// Output:
	// [1 2] 1
	// [2 1] 1
}

func ExampleMath_untrusted() {
	in := eval.New(stdlib.Math(), eval.WithLimits(eval.Limits{Memory: 64 << 20, Digits: 10_000, Threads: 1}))
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	_, err := in.Eval(ctx, "(e1 + e2)^200")
	var limit *budget.Error
	if errors.As(err, &limit) {
		fmt.Println("refused:", limit.Limit)
	}
	// Output: refused: memory
}

func ExampleFiles() {
	in := eval.New(stdlib.Math(), stdlib.Files("../examples/data"), eval.Output(os.Stdout))
	err := in.Run(context.Background(), "count.sig", `len(read_path("market.csv")); load("../../go.mod")`)
	fmt.Println(err)
	// Output:
	// 20
	// count.sig:1:31: load: cannot read ../../go.mod: it lies outside the folder that this script may use
}

// line is X(t) = tξ, for ξ uniform on [0, 1].
type line struct{}

func (line) Dim() int { return 1 }

func (line) Moment(start float64, times []float64, powers [][]int) (float64, error) {
	product, degree := 1.0, 0
	for j, t := range times {
		product *= math.Pow(t-start, float64(powers[j][0]))
		degree += powers[j][0]
	}
	return product / float64(degree+1), nil
}

func ExampleNewProcess() {
	in := eval.New(stdlib.Math())
	err := in.Set("X", stdlib.NewProcess("line", line{}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), "decimal(expect(2 2 1, X), 9)"))
	// Output: 0.055555556 <nil>
}
