package hunt_test

import (
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
)

var long = flag.Bool("long", false, "sweep every case, and draw many more random ones")

// rounds returns how often to repeat a random trial.
func rounds(quick, thorough int) int {
	if *long {
		return thorough
	}
	return quick
}

// prompt is an interpreter that keeps the warnings of its last input.
type prompt struct {
	t        *testing.T
	in       *eval.Interpreter
	warnings *strings.Builder
}

func newPrompt(t *testing.T, setup string) prompt {
	warnings := &strings.Builder{}
	p := prompt{t, eval.New(stdlib.Math(), eval.Warnings(warnings)), warnings}
	p.must(setup)
	return p
}

// try returns the error of a refusal. Any other fault fails the test.
func (p prompt) try(code string) (eval.Value, error) {
	p.t.Helper()
	p.warnings.Reset()
	v, err := p.in.Eval(p.t.Context(), code)
	var internal *budget.InternalError
	require.NotErrorAs(p.t, err, &internal, code)
	return v, err
}

func (p prompt) must(code string) eval.Value {
	p.t.Helper()
	v, err := p.try(code)
	require.NoError(p.t, err, code)
	return v
}

// floats evaluates a list of numbers.
func (p prompt) floats(code string) (numbers []float64) {
	p.t.Helper()
	text := p.must(`[float(x) for x in ` + code + `]`).String()
	for item := range strings.SplitSeq(strings.Trim(text, "[],"), ", ") {
		x, err := strconv.ParseFloat(item, 64)
		require.NoError(p.t, err, code)
		numbers = append(numbers, x)
	}
	return numbers
}

// estimate is a result of expect.
type estimate struct {
	code       string
	value, err float64
	warned     bool
}

func (e estimate) String() string { return fmt.Sprintf("%s = %v ± %.2g", e.code, e.value, e.err) }

// tryExpect calls expect with some arguments.
func (p prompt) tryExpect(arguments string) (estimate, error) {
	p.t.Helper()
	e := estimate{code: "expect(" + arguments + ", details=true)"}
	if _, err := p.try("result = " + e.code); err != nil {
		return e, err
	}
	e.warned = p.warnings.Len() > 0
	both := p.floats("[result.value, result.error]")
	e.value, e.err = both[0], both[1]
	return e, nil
}

func (p prompt) expect(arguments string) estimate {
	p.t.Helper()
	e, err := p.tryExpect(arguments)
	require.NoError(p.t, err, e.code)
	return e
}

// coordinates returns those of a list of words in a tensor.
func (p prompt) coordinates(words, tensor string) []estimate {
	p.t.Helper()
	values := p.floats(fmt.Sprintf("[pair(w, %s) for w in %s]", tensor, words))
	errs := p.floats(fmt.Sprintf("[pair(w, errors(%s)) for w in %s]", tensor, words))
	all := make([]estimate, len(values))
	for i := range all {
		all[i] = estimate{code: fmt.Sprintf("item %d of %s", i+1, tensor), value: values[i], err: errs[i]}
	}
	return all
}

// known is a value that is right but for rounding.
func known(value float64) estimate { return estimate{code: "the true value", value: value} }

// assertAgree checks that two estimates overlap.
func assertAgree(t *testing.T, a, b estimate) {
	t.Helper()
	const rounding = 1e-15
	slack := a.err + b.err + rounding*math.Abs(a.value)
	assert.True(t, math.Abs(a.value-b.value) <= slack, "the estimates do not overlap:\n%v\n%v", a, b)
}

// widened returns e with a multiple of its error, as for the one standard error of Monte Carlo.
func (e estimate) widened(factor float64) estimate {
	e.err *= factor
	return e
}
