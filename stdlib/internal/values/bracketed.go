package values

import "github.com/sigcalc/sigcalc/eval"

// AsList returns v if it is a plain list, or an array or a slice, which serve as one. A path is none.
// If v is a class that was written [x], it returns the list of x: it is for places where a class makes no sense.
func AsList(v eval.Value) (eval.Sequence, bool) {
	switch v.(type) {
	case eval.List, eval.Poly, Array, Slice:
		list, err := eval.AsSequence(v)
		return list, err == nil
	}
	return nil, false
}

// IsBracketedNumber reports whether v was written as [5] is: a class that also serves as the list of a number.
func IsBracketedNumber(v eval.Value) bool {
	_, isPoly := v.(eval.Poly)
	list, isList := AsList(v)
	return isPoly && isList && IsNumber(list.At(0))
}
