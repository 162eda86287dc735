package stdlib_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
)

var callsPerBuiltin = flag.Int("calls", 25, "how many well-typed calls of each builtin to try")

// runBriefly runs code under small limits, and returns its error. It may be refused
// or run out of time, but a defect in sigcalc or a garbled message fails the test.
func runBriefly(t *testing.T, code string, timeout time.Duration) error {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	defer cancel()
	output := struct{ io.Writer }{io.Discard} // hides that nothing needs to be printed
	limits := eval.Limits{Memory: 32 << 20, Digits: 10_000, Threads: 1}
	err := quiet(eval.Output(output), eval.WithLimits(limits)).Run(ctx, "t", code)
	if err == nil {
		return nil
	}
	var failure *eval.Error
	require.ErrorAs(t, err, &failure, code)
	var defect *budget.InternalError
	assert.False(t, errors.As(err, &defect), "%s\n%v", code, err)
	var limit *budget.Error
	assert.True(t, failure.Pos.IsValid() || ctx.Err() != nil || errors.As(err, &limit), "%s\nno position: %v", code, err)
	if !strings.Contains(code, "%") {
		assert.NotContains(t, failure.Report(), "%!", code) // the mark of a wrong verb in package fmt
	}
	return err
}

func FuzzEval(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, b := range quiet().Builtins() {
		f.Add(b.Example)
		f.Add(wellTypedCall(r, b))
	}
	for _, code := range longJobs() {
		f.Add(fmt.Sprintf("%.100s", code))
	}
	f.Fuzz(func(t *testing.T, code string) { _ = runBriefly(t, code, 20*time.Millisecond) })
}

// FuzzBuiltins gets past the checks of arguments, where mutated text seldom does.
func FuzzBuiltins(f *testing.F) {
	builtins := quiet().Builtins()
	f.Add(uint64(0))
	f.Fuzz(func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		_ = runBriefly(t, wellTypedCall(r, builtins[r.IntN(len(builtins))]), 100*time.Millisecond)
	})
}

func TestWellTypedCallsGiveNoInternalError(t *testing.T) {
	for i, b := range quiet().Builtins() {
		r := rand.New(rand.NewPCG(uint64(i), 3))
		tried := map[string]bool{}
		for range *callsPerBuiltin {
			code := wellTypedCall(r, b)
			if !tried[code] {
				tried[code] = true
				_ = runBriefly(t, code, 50*time.Millisecond)
			}
		}
	}
}

// A table of arguments that every builtin refuses at the door would test nothing.
func TestWellTypedCallsReachEveryBuiltin(t *testing.T) {
	const attempts = 300
	for _, b := range quiet().Builtins() {
		r := rand.New(rand.NewPCG(4, 5))
		reached := false
		for n := 0; n < attempts && !reached; n++ {
			reached = runBriefly(t, wellTypedCall(r, b), time.Second) == nil
		}
		assert.True(t, reached, "no call of %v succeeds: add its parameters to argumentsFor", &b)
	}
}

func TestAPanicIsAnInternalError(t *testing.T) {
	in := quiet(eval.Builtins(eval.Builtin{Name: "explode", Func: func(*eval.Call) (eval.Value, error) { panic("boom") }}))
	var defect *budget.InternalError
	_, err := in.Eval(t.Context(), "[explode() for i in 1..2]")
	assert.ErrorAs(t, err, &defect)
	_, err = in.Eval(t.Context(), `assert(false, "internal error")`)
	assert.NotErrorAs(t, err, &defect)
}
