// Command host shows a Go program that embeds sigcalc and adds a function of its own.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
)

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// mass is the sum of the coefficients of a polynomial.
func mass(c *eval.Call) (eval.Value, error) {
	p := eval.Arg(c, "p", eval.AsPoly)
	var sum algebra.Number
	for _, coefficient := range p.Terms() {
		sum = sum.Add(c.Meter(), coefficient)
	}
	return eval.NewNumber(sum), c.Err()
}

func run(out io.Writer) error {
	in := eval.New(stdlib.Math(), eval.Output(out), eval.WithLimits(eval.Limits{Memory: 256 << 20}))
	in.Register(eval.Builtin{Name: "mass", Params: "p", Group: "Host", Help: "The sum of the coefficients.", Func: mass})

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	row, err := in.Eval(ctx, "psi(1 2 1 3)")
	if err != nil {
		return err
	}
	fmt.Fprintln(out, row)
	if err := in.Set("row", row); err != nil {
		return err
	}
	return in.Run(ctx, "host.sig", `print("mass:", mass(row))`)
}
