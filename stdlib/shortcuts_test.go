package stdlib_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
)

func TestShortcutsGiveWhatTheirFunctionsDo(t *testing.T) {
	var plain []eval.Builtin
	for _, b := range eval.New(stdlib.Math()).Builtins() {
		if !reflect.ValueOf(b.Shortcut).IsZero() {
			b.Shortcut = eval.Shortcut{}
			plain = append(plain, b)
		}
	}
	assert.NotEmpty(t, plain)
	quick, slow := newSession(t), newSession(t, eval.Builtins(plain...))
	arguments := strings.Split(`0|2|1 + 1|-3|0.1|1/3|2^62 + 1|float(2^62)|float(0)|float(0.1)|float(-1)|float(2)|float(710)|float(1e-320)|`+
		`true|"a"|[5]|[1, 2]|append(1..9, 1)|array([1, 2])|1 2`, "|")
	for _, b := range plain {
		for _, first := range arguments {
			calls := []string{fmt.Sprintf("%s(%s)", b.Name, first)}
			for _, second := range arguments {
				if !strings.HasPrefix(b.Params, "x,") && b.Params != "x" {
					calls = append(calls, fmt.Sprintf("%s(%s, %s)", b.Name, first, second))
				}
			}
			for _, call := range calls {
				code := call + "; degree(" + call + ")" // which tells a written integer from a computed one
				assert.Equal(t, slow.run(code), quick.run(code), code)
			}
		}
	}
}
