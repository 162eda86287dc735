package stdlib

import (
	"context"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

type (
	exactPath = path.Path[algebra.Number]
	floatPath = path.Path[algebra.Float]
)

func pathBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "sig", Params: `path, level, coords="standard", symmetric=false, cross="stratonovich"`, Func: sig,
		Help: "The signature of a piecewise-linear or polynomial path, or of each in a list of paths; exact for exact points. " +
			`With cross="ito", each step moves the regular channels first, so that rough letters integrate against them from the left.`,
		Example: "pair(1 2, sig([[1, 1], [3, 4], [5, 2], [8, 6]], level=2))", Result: "19",
	}, {
		Name: "polynomial_path", Params: "coefficients, T=1", Func: newPolynomialPath,
		Help:    "The path on [0, T] whose channel i is c0 + c1*t + …, from one list [c0, c1, …] for each channel.",
		Example: "pair(1 2, sig(polynomial_path([[0, 1], [0, 0, 1]]), 2))", Result: "2/3",
	}, {
		Name: "with_time", Params: "path, T=1", Func: withTime,
		Help:    "Puts a channel first that runs evenly from 0 to T, in a path or in each of a list.",
		Example: "with_time([5, 7, 4])", Result: "[[0, 5], [1/2, 7], [1, 4]]",
	}, {
		Name: "lead_lag", Params: "path", Func: pathTransform{exactPath.LeadLag, floatPath.LeadLag}.builtin,
		Help:    "Doubles the channels: in each step the first copy moves, and then the second.",
		Example: "lead_lag([1, 2])", Result: "[[1, 1], [2, 1], [2, 2]]",
	}, {
		Name: "with_basepoint", Params: "path", Func: pathTransform{exactPath.WithBasepoint, floatPath.WithBasepoint}.builtin,
		Help:    "Starts a path at the origin, so that its signature sees where it begins.",
		Example: "with_basepoint([[1, 2], [3, 4]])", Result: "[[0, 0], [1, 2], [3, 4]]",
	}, {
		Name: "partial_rough_path", Params: `path, alpha, beta, cross="ito"`, Source: partialRoughPathSource,
		Help: "The partial rough path above (A, X), for A of Hölder regularity alpha and X of beta: " +
			"the increments .X, the integrals .A and the double integrals .AA, as lists of [class, value].",
		Example: "partial_rough_path([[0, 0], [1, 3], [3, 4]], 2/5, 1/2).A", Result: "[[[e1], 3], [[2 1], 6]]",
	}}
}

// pathsIn returns the conversion of a list of paths.
func pathsIn(c *eval.Call) func(eval.Value) ([]values.Path, error) {
	return values.ListOf(values.PathIn(c))
}

// pathsArg reads the argument path: one path, or a batch.
func pathsArg(c *eval.Call) []values.Path {
	if values.IsBatch(c.Value("path")) {
		return eval.Arg(c, "path", pathsIn(c))
	}
	return []values.Path{eval.Arg(c, "path", values.PathIn(c))}
}

// oneOrBatch returns the one result or, if the argument path is a batch, the list of them.
func oneOrBatch[V eval.Value](c *eval.Call, results []V, err error) (eval.Value, error) {
	switch {
	case err != nil:
		return nil, err
	case !values.IsBatch(c.Value("path")):
		return results[0], nil
	}
	return values.MapList(c, results, func(v V) (eval.Value, error) { return v, nil })
}

// sameKind returns the paths as floats if any of them is, and otherwise exact.
func sameKind(c *eval.Call, paths []values.Path) (exact []exactPath, floats []floatPath) {
	inexact := slices.ContainsFunc(paths, func(p values.Path) bool { return p.Float != nil })
	for i := 0; i < len(paths) && c.Err() == nil; i++ {
		if !inexact {
			exact = append(exact, *paths[i].Exact)
			continue
		}
		p, err := paths[i].Floats(c.Context())
		c.Meter().Fail(err)
		floats = append(floats, p)
	}
	return exact, floats
}

func shapeArg(c *eval.Call) algebra.Shape {
	return algebra.Shape{Level: eval.Arg(c, "level", values.AsLevel), Symmetric: ifGiven(c, "symmetric", eval.AsBool), Split: c.Split()}
}

// signatures returns those of the argument path, in standard coordinates.
func signatures(c *eval.Call) ([]eval.Tensor, error) {
	shape := shapeArg(c)
	ito := eval.Arg(c, "cross", oneOf("stratonovich", "ito")) == "ito"
	if p, ok := c.Value("path").(polynomialPath); ok && c.Err() == nil { // a smooth path has one kind of integral
		t, err := p.signature(c, shape)
		return []eval.Tensor{t}, err
	}
	paths := pathsArg(c)
	exact, floats := sameKind(c, paths)
	if err := c.Err(); err != nil {
		return nil, err
	}
	shape.Dim = paths[0].Dim()
	if floats != nil {
		return signaturesOf(c, floats, shape, ito, eval.NewTensor)
	}
	return signaturesOf(c, exact, shape, ito, eval.NewTensor)
}

func signaturesOf[T algebra.Scalar[T]](c *eval.Call, paths []path.Path[T], shape algebra.Shape, ito bool,
	wrap func(algebra.Tensor[T]) eval.Tensor) ([]eval.Tensor, error) {
	if ito {
		for i, p := range paths {
			stairs, err := p.Staircase(c.Context(), c.Split())
			if err != nil {
				return nil, err
			}
			if !c.Meter().Reserve("this path", values.FloatBytes*float64(stairs.Len()*stairs.Dim())) {
				return nil, c.Err()
			}
			paths[i] = stairs
		}
	}
	all, err := path.Signatures(c.Context(), paths, shape)
	if err != nil {
		return nil, err
	}
	results := make([]eval.Tensor, len(all))
	for i, a := range all {
		results[i] = wrap(a)
	}
	return results, nil
}

func sig(c *eval.Call) (eval.Value, error) {
	psi := eval.Arg(c, "coords", asPsi)
	all, err := signatures(c)
	if psi {
		for i := 0; i < len(all) && err == nil; i++ {
			all[i], err = toPsi(c, all[i])
		}
	}
	return oneOrBatch(c, all, err)
}

// pathTransform is a map of paths, in a version for each kind of coordinate.
type pathTransform struct {
	exact func(exactPath, context.Context) (exactPath, error)
	float func(floatPath, context.Context) (floatPath, error)
}

// builtin applies t to the argument path.
func (t pathTransform) builtin(c *eval.Call) (eval.Value, error) { return t.applyToAll(c, pathsArg(c)) }

func (t pathTransform) applyToAll(c *eval.Call, paths []values.Path) (eval.Value, error) {
	for i, p := range paths {
		if err := c.Err(); err != nil {
			return nil, err
		}
		result, err := t.apply(c.Context(), p)
		if err != nil {
			return nil, err
		}
		paths[i] = result
		values.Book(c, result)
	}
	c.Meter().Release() // the list books them again
	return oneOrBatch(c, paths, c.Err())
}

func (t pathTransform) apply(ctx context.Context, p values.Path) (values.Path, error) {
	if p.Float != nil {
		result, err := t.float(*p.Float, ctx)
		return values.Path{Float: &result}, err
	}
	result, err := t.exact(*p.Exact, ctx)
	return values.Path{Exact: &result}, err
}

func withTime(c *eval.Call) (eval.Value, error) {
	end := eval.Arg(c, "T", eval.AsNumber)
	if p, ok := c.Value("path").(polynomialPath); ok {
		speed := algebra.Int(1)
		if c.Given("T") {
			speed = end.Quo(c.Meter(), p.end)
		}
		time := []algebra.Number{algebra.Int(0), speed}
		return polynomialPath{append([][]algebra.Number{time}, p.channels...), p.end}, nil
	}
	paths := pathsArg(c)
	if end.IsFloat() {
		for i := 0; i < len(paths) && c.Err() == nil; i++ {
			floats, err := paths[i].Floats(c.Context())
			c.Meter().Fail(err)
			paths[i] = values.Path{Float: &floats}
		}
	}
	addTime := pathTransform{
		exact: func(p exactPath, ctx context.Context) (exactPath, error) { return p.WithTime(ctx, end) },
		float: func(p floatPath, ctx context.Context) (floatPath, error) {
			return p.WithTime(ctx, algebra.Float(end.Float64(c.Meter())))
		},
	}
	return addTime.applyToAll(c, paths)
}
