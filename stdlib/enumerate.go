package stdlib

import (
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func enumerationBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "words", Params: "dim, level", Func: enumerate(false, false),
		Help:    "All words in the letters 1 to dim up to a total or mixed degree, in print order.",
		Example: "words(2, [1, 1])", Result: "[∅, e1, e2, 1 2, 2 1]",
	}, {
		Name: "classes", Params: "dim, level", Func: enumerate(true, false),
		Help:    "All classes in the letters 1 to dim up to a total or mixed degree, in print order.",
		Example: "classes(3, [0, 2])", Result: "[[∅], [e2], [e3], [2 2], [2 3], [3 3]]",
	}, {
		Name: "lyndon", Params: "dim, level", Func: enumerate(false, true),
		Help:    "All Lyndon words in the letters 1 to dim up to a total or mixed degree, in print order.",
		Example: "lyndon(2, 3)", Result: "[e1, e2, 1 2, 1 1 2, 1 2 2]",
	}}
}

// wordValueBytes is about the memory of a word in a list, without its letters.
const wordValueBytes = 160

func enumerate(symmetric, onlyLyndon bool) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		shape := algebra.Shape{Dim: eval.Arg(c, "dim", values.AtLeast(1)), Level: eval.Arg(c, "level", values.AsLevel),
			Symmetric: symmetric, Split: c.Split()}
		layout, err := algebra.NewLayout(c.Context(), shape)
		if err != nil || c.Err() != nil {
			return nil, err
		}
		_, _, length := shape.Level.Bounds()
		size := float64(layout.Len())
		if onlyLyndon {
			size /= float64(max(1, length))
		}
		if !c.Meter().Fits(fmt.Sprintf("a list of %.0f words", size), size*float64(wordValueBytes+length)) {
			return nil, c.Err()
		}
		var items []eval.Value
		for _, w := range layout.WordsInOrder() {
			if onlyLyndon && !w.IsLyndon() && c.Err() == nil {
				continue
			}
			item, err := values.WordOrClass(c, w, symmetric)
			if err != nil || !values.Book(c, item) {
				return nil, err
			}
			items = budget.Append(c.Meter(), items, item)
		}
		return eval.NewList(items...), nil
	}
}
