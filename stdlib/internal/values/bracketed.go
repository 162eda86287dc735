package values

import "github.com/sigcalc/sigcalc/eval"

// AsList returns v if it is a plain list, or the list of x if v is a class that was written [x].
// It is for places where a class makes no sense.
func AsList(v eval.Value) (eval.List, bool) {
	if _, isPoly := v.(eval.Poly); isPoly {
		v, _ = eval.AsSequence(v) // nil if it was not written so
	}
	list, ok := v.(eval.List)
	return list, ok
}
