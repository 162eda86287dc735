package stdlib

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/control"
	"github.com/sigcalc/sigcalc/stdlib/internal/quadform"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func controlBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "minimize", Params: "cost, X, level, symmetric=, " + expectationParams + ", tol=", Func: minimize,
		Help: "Minimises the expectation of cost(l) over all controls l up to a level. The cost maps a polynomial in Ψ-coordinates to another, quadratically. " +
			"For several components l is made of classes, unless the cost is written in words. Gives .value, .control, .error, .rank, .size and .method.",
		Example: "minimize(fn(l) = gshuffle_pow(l - e2, 2) ⊗ 1, bm(), level=[1, 1]).control", Result: "1.0*e2",
	}, {
		Name: "track", Params: "X, level, kappa, y0=0, T=1, component=1", Source: trackSource,
		Help: "Minimises ½ E ∫ (Y² + kappa α²) dt over signature controls α up to a level, where Y is y0 + ∫ α dt less the increment of a component of X. " +
			"Gives the record of minimize.",
		Example: "decimal(track(fbm(0.25), level=[2, 1], kappa=0.1).value, 4)", Result: "0.2095",
	}, {
		Name: "track_optimum", Params: "X, kappa, y0=0, T=1", Func: trackOptimum,
		Help:    "The least cost of the tracking problem over all adapted controls, for fbm, rl_fbm or bm.",
		Example: "decimal(track_optimum(fbm(0.25), kappa=0.1), 4)", Result: "0.2064",
	}, {
		Name: "recover", Params: "block, a", Func: recoverBlock,
		Help: "The function t ↦ ⟨block, a up to time t⟩, as the polynomial that the coordinates block 1 1 … 1 determine. " +
			"The first regular letter must be time, and t counts from the start.",
		Example: "recover(2 2, esig(bm(), level=[4, 2], exact=true))(2/5)", Result: "1/5",
	}}
}

// controlBasis returns the words, or classes, in the letters of the process and the augmentation.
func controlBasis(c *eval.Call, dim int, level algebra.Level, symmetric bool) ([]poly, error) {
	regular, rough := lettersFor(c.Split(), dim)
	used := slices.Concat(regular, rough)
	layout, err := algebra.NewLayout(c.Context(), algebra.Shape{Dim: int(slices.Max(used)), Level: level, Symmetric: symmetric, Split: c.Split()})
	if err != nil || !c.Meter().Fits("the matrix of this cost", 500*math.Pow(float64(layout.Len()), 2)) {
		return nil, errors.Join(err, c.Err())
	}
	var basis []poly
	for _, w := range layout.WordsInOrder() {
		if slices.ContainsFunc(w.Letters(), func(l algebra.Letter) bool { return !slices.Contains(used, l) }) {
			continue
		}
		v, err := values.WordOrClass(c, w, symmetric)
		if err != nil {
			return nil, err
		}
		p, _ := eval.AsPoly(v)
		basis = append(basis, p)
	}
	return basis, nil
}

// wantsClasses takes classes for several components and words for one, unless the cost accepts only the other.
func wantsClasses(c *eval.Call, cost eval.Value, dim int) bool {
	if c.Given("symmetric") {
		return eval.Arg(c, "symmetric", eval.AsBool)
	}
	accepts := func(symmetric bool) bool {
		probe, err := values.WordOrClass(c, algebra.Word{}, symmetric)
		if err == nil {
			_, err = c.Apply(cost, probe)
		}
		return err == nil
	}
	usual := dim > 1
	return usual == (accepts(usual) || !accepts(!usual))
}

func minimize(c *eval.Call) (eval.Value, error) {
	cost, x, level := eval.Arg(c, "cost", eval.AsFunction), eval.Arg(c, "X", processIn(c)), eval.Arg(c, "level", values.AsLevel)
	o := optionsArg(c)
	if o.Psi = true; c.Err() != nil {
		return nil, c.Err()
	}
	basis, err := controlBasis(c, x.Dim(), level, wantsClasses(c, cost, x.Dim()))
	if err != nil {
		return nil, err
	}
	form, err := quadform.Terms(c, cost, basis)
	if err != nil {
		return nil, err
	}
	s, err := control.Minimize(c.Context(), len(basis), form, x, o)
	for i := 0; i < len(basis) && err == nil; i++ {
		basis[i], err = basis[i].Scale(c.Context(), algebra.FromFloat(s.X[i]))
	}
	if err != nil {
		return nil, err
	}
	best, err := algebra.Sum(c.Context(), basis...)
	warn(c, s.Warning)
	return eval.NewRecord(
		eval.Field{Name: "value", Value: eval.Float(s.Value)}, eval.Field{Name: "control", Value: eval.NewPoly(best)},
		eval.Field{Name: "error", Value: eval.Float(s.Error)}, eval.Field{Name: "rank", Value: count(s.Rank)},
		eval.Field{Name: "size", Value: count(len(basis))}, eval.Field{Name: "method", Value: eval.String(s.Method)}), err
}

func trackOptimum(c *eval.Call) (eval.Value, error) {
	x, float := eval.Arg(c, "X", processIn(c)), values.FloatIn(c)
	problem := control.Tracking{Kappa: eval.Arg(c, "kappa", float), Y0: eval.Arg(c, "y0", float), End: eval.Arg(c, "T", float)}
	if err := c.Err(); err != nil {
		return nil, err
	}
	value, estimate, err := problem.Optimum(c.Context(), x)
	if err == nil && estimate > 1e-9*math.Abs(value) {
		c.Warn(fmt.Sprintf("the error reached is about %.1e", estimate))
	}
	return eval.Float(value), err
}
