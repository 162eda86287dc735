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
		Name: "lead_lag", Params: "path", Func: pathMap(exactPath.LeadLag, floatPath.LeadLag),
		Help:    "Doubles the channels: in each step the first copy moves, and then the second.",
		Example: "lead_lag([1, 2])", Result: "[[1, 1], [2, 1], [2, 2]]",
	}, {
		Name: "with_basepoint", Params: "path", Func: pathMap(exactPath.WithBasepoint, floatPath.WithBasepoint),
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
	return algebra.Shape{Level: eval.Arg(c, "level", values.AsLevel), Symmetric: eval.Arg(c, "symmetric", eval.AsBool), Split: c.Split()}
}

// signatures returns those of the argument path, in standard coordinates.
func signatures(c *eval.Call) ([]eval.Tensor, error) {
	shape, ito := shapeArg(c), eval.Arg(c, "cross", oneOf("stratonovich", "ito")) == "ito"
	if p, ok := c.Value("path").(polynomialPath); ok && c.Err() == nil { // a smooth path has one kind of integral
		t, err := p.signature(c, shape)
		return []eval.Tensor{t}, err
	}
	paths := pathsArg(c)
	exact, floats := sameKind(c, paths)
	if err := c.Err(); err != nil {
		return nil, err
	}
	if shape.Dim = paths[0].Dim(); floats != nil {
		return signaturesOf(c, floats, shape, ito, eval.NewTensor)
	}
	return signaturesOf(c, exact, shape, ito, eval.NewTensor)
}

func signaturesOf[T algebra.Scalar[T]](c *eval.Call, paths []path.Path[T], shape algebra.Shape, ito bool,
	wrap func(algebra.Tensor[T]) eval.Tensor) (results []eval.Tensor, err error) {
	for i := 0; ito && i < len(paths) && err == nil; i++ {
		paths[i], err = paths[i].Staircase(c.Context(), c.Split())
	}
	if err != nil {
		return nil, err
	}
	all, err := path.Signatures(c.Context(), paths, shape)
	for _, a := range all {
		results = append(results, wrap(a))
	}
	return results, err
}

func sig(c *eval.Call) (eval.Value, error) {
	psi := eval.Arg(c, "coords", asPsi)
	all, err := signatures(c)
	for i := 0; psi && i < len(all) && err == nil; i++ {
		all[i], err = shearTensor(c, all[i], false)
	}
	return oneOrBatch(c, all, err)
}

func pathMap(exact func(exactPath, context.Context) (exactPath, error), float func(floatPath, context.Context) (floatPath, error),
) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) { return mapPaths(c, pathsArg(c), exact, float) }
}

func mapPaths(c *eval.Call, paths []values.Path,
	exact func(exactPath, context.Context) (exactPath, error), float func(floatPath, context.Context) (floatPath, error),
) (eval.Value, error) {
	err := c.Err()
	for i := 0; i < len(paths) && err == nil; i++ {
		var result values.Path
		if p := paths[i]; p.Float != nil {
			result.Float = new(floatPath)
			*result.Float, err = float(*p.Float, c.Context())
		} else {
			result.Exact = new(exactPath)
			*result.Exact, err = exact(*p.Exact, c.Context())
		}
		if paths[i] = result; err == nil && !values.Book(c, result) {
			err = c.Err()
		}
	}
	c.Meter().Release() // the list books them again
	return oneOrBatch(c, paths, err)
}

func withTime(c *eval.Call) (eval.Value, error) {
	end := eval.Arg(c, "T", eval.AsNumber)
	if p, ok := c.Value("path").(polynomialPath); ok {
		time := []algebra.Number{{}, algebra.Int(1)}
		if c.Given("T") {
			time[1] = end.Quo(c.Meter(), p.end)
		}
		return polynomialPath{append([][]algebra.Number{time}, p.channels...), p.end}, nil
	}
	paths := pathsArg(c)
	for i := 0; end.IsFloat() && i < len(paths) && c.Err() == nil; i++ {
		floats, err := paths[i].Floats(c.Context())
		c.Meter().Fail(err)
		paths[i] = values.Path{Float: &floats}
	}
	return mapPaths(c, paths,
		func(p exactPath, ctx context.Context) (exactPath, error) { return p.WithTime(ctx, end) },
		func(p floatPath, ctx context.Context) (floatPath, error) {
			return p.WithTime(ctx, algebra.Float(end.Float64(c.Meter())))
		})
}
