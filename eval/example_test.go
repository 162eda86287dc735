package eval_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/sigcalc/sigcalc/eval"
)

func ExampleInterpreter_Eval() {
	fmt.Println(eval.New().Eval(context.Background(), "1 2 ⧢ 3"))
	// Output: 1 2 3 + 1 3 2 + 3 1 2 <nil>
}

func ExampleInterpreter_Run() {
	in := eval.New(eval.Output(os.Stdout))
	if err := in.Run(context.Background(), "sweep.sig", "n = 1\ne2^n", eval.Override{Name: "n", Code: "3"}); err != nil {
		log.Fatal(err)
	}
	// Output: 2 2 2
}

func ExampleInterpreter_Call() {
	ctx, in := context.Background(), eval.New()
	if _, err := in.Eval(ctx, "fn square(w) = w ⧢ w"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Call(ctx, "square", eval.Int(2)))
	// Output: 2*(2 2) <nil>
}

func ExampleInterpreter_Register() {
	in := eval.New()
	in.Register(eval.Builtin{Name: "repeat", Params: "w, times=2", Strict: true, Func: func(c *eval.Call) (eval.Value, error) {
		w, times := eval.Arg(c, "w", eval.AsPoly), eval.Arg(c, "times", eval.AsInt)
		if err := c.Err(); err != nil {
			return nil, err
		}
		power, err := w.Pow(c.Context(), times)
		return eval.NewPoly(power), err
	}})
	fmt.Println(in.Eval(context.Background(), "repeat(1 2)"))
	fmt.Println(in.Eval(context.Background(), "repeat(1 2, times=1/2)"))
	// Output:
	// 1 2 1 2 <nil>
	// <nil> <input>:1:13: repeat: times: expected an integer, not 1/2
}
