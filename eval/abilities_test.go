package eval_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/eval"
)

// echo answers with the question that it was asked.
type echo struct{}

func (echo) String() string { return "echo" }
func (echo) Type() string   { return "echo" }

func (echo) Select(_ *eval.Call, indices []eval.Value) (eval.Value, error) {
	return eval.String(fmt.Sprint(indices)), nil
}

func (echo) Operate(_ *eval.Call, op string, left, right eval.Value) (eval.Value, error) {
	if op == "==" {
		return eval.Bool(left == right), nil
	}
	return eval.String(fmt.Sprint(left, " ", op, " ", right)), nil
}

// shy declines every operator.
type shy struct{}

func (shy) String() string { return "shy" }
func (shy) Type() string   { return "shy value" }

func (shy) Operate(*eval.Call, string, eval.Value, eval.Value) (eval.Value, error) {
	return nil, errors.ErrUnsupported
}

func TestValuesSupplyIndicesAndOperators(t *testing.T) {
	in := eval.New()
	require.NoError(t, in.Set("echo", echo{}))
	require.NoError(t, in.Set("shy", shy{}))
	for code, want := range map[string]string{
		"echo[1, 2..3]":            "[1 [2, 3]]",
		"echo[:, 2]":               "[<nil> 2]",
		"echo[:]":                  "[<nil>]",
		"[echo, echo][2, :, 3]":    "[<nil> 3]",
		"2^echo":                   "2 ^ echo",
		"[1, 2] @ echo":            "[1, 2] @ echo",
		"-echo":                    "-1 * echo",
		"shy @ echo":               "shy @ echo",
		"[echo, 1] == [echo, 1]":   "true",
		"[echo, 1] == [echo, shy]": "<input>:1:11: == is not defined for a number and a shy value",
		"shy + 1":                  "<input>:1:5: + is not defined for a shy value and a number",
	} {
		v, err := in.Eval(t.Context(), code)
		if err != nil {
			assert.EqualError(t, err, want, code)
			continue
		}
		assert.Equal(t, want, v.String(), code)
	}
}
