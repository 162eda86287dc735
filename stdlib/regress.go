package stdlib

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func regress(c *eval.Call) (eval.Value, error) {
	m := c.Meter()
	y, ridge, paths := arrayArg(c, "y"), number(c, "ridge"), pathsArg(c, "paths")
	r := path.Request{Shape: shapeArg(c), Form: coordinateForm(c)}
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case !values.IsBatch(c.Value("paths")):
		return nil, eval.Hint(errors.New("expected a list of paths, not one path"), "[path(x) for x in series] makes a path of each list of numbers")
	case y.Size() != len(paths) || y.Columns != 1:
		return nil, fmt.Errorf("y has the shape %v, but needs one number for each of the %d paths", y.Shape, len(paths))
	}
	y, r.Shape.Dim = y.Reshaped(dense.Vector(y.Size())), paths[0].Dim()
	features, layout := featureMatrix(c, paths, r, y.IsFloat() || ridge.IsFloat())
	if err := c.Err(); err != nil {
		return nil, err
	}
	if features.Rows < features.Columns && ridge.IsZero() {
		c.Warn(fmt.Sprintf("there are fewer paths (%d) than coordinates (%d), so a small rmse may mean nothing: "+
			"add paths, lower the level or give ridge=", features.Rows, features.Columns))
	}
	weights := solverOf(c).LeastSquares(features, y, ridge)
	if err := c.Err(); err != nil {
		return nil, err
	}
	residuals := dense.Combine(m, dense.Subtract, dense.Product(m, features, weights), y)
	if err := c.Err(); err != nil {
		return nil, err
	}
	functional, err := polyOfWeights(c, layout, weights)
	return eval.NewRecord(
		eval.Field{Name: "functional", Value: eval.NewPoly(functional)},
		eval.Field{Name: "rmse", Value: eval.NewNumber(dense.RootMeanSquare(m, residuals))},
	), err
}

// featureMatrix has a row for each path, with its signature in the order of the layout.
func featureMatrix(c *eval.Call, paths []values.Path, r path.Request, needsFloats bool) (dense.Array, *algebra.Layout) {
	exact, floats := sameKind(c, paths)
	if floats == nil && !needsFloats {
		return signatureRows(c, exact, r)
	}
	if floats == nil {
		floats = inFloats(c, paths)
	}
	features, layout := signatureRows(c, slices.Clone(floats), r)
	if c.Err() != nil {
		return features, layout
	}
	return withoutNoise(c.Meter(), features, layout, channelRanges(c.Meter(), floats)), layout
}

func signatureRows[T algebra.Scalar[T]](c *eval.Call, paths []path.Path[T], r path.Request) (dense.Array, *algebra.Layout) {
	paths = crossed(c, paths)
	if c.Err() != nil {
		return dense.Array{}, nil
	}
	batch, err := path.Compute(c.Context(), paths, r)
	if err != nil {
		c.Meter().Fail(err)
		return dense.Array{}, nil
	}
	signature := batch.At(0).Tensor
	layout := signature.Layout()
	return dense.Build(c.Meter(), dense.Matrix(batch.Len(), layout.Len()), func(row, column int) algebra.Number {
		if column == 0 {
			signature = batch.At(row).Tensor
		}
		return signature.At(column).Number()
	}), layout
}

// channelRanges returns how far each channel gets from its start, in any of the paths.
func channelRanges(m *budget.Meter, paths []floatPath) []float64 {
	ranges := make([]float64, paths[0].Dim())
	for _, p := range paths {
		for point := 0; point < p.Len() && !m.Stopped(); point++ {
			for channel := range ranges {
				ranges[channel] = max(ranges[channel], math.Abs(float64(p.At(point, channel)-p.At(0, channel))))
			}
		}
	}
	return ranges
}

// withoutNoise clears the columns that are only rounding errors, as the increments of loops are.
// Least squares weighs all columns alike, and would fit them with huge coefficients.
func withoutNoise(m *budget.Meter, features dense.Array, layout *algebra.Layout, ranges []float64) dense.Array {
	const noise = 1e-13 // beside ∏ rangeⁿ/n! over the letters, each n times in the word
	isNoise := make([]bool, features.Columns)
	for column, w := range layout.Words() {
		floor, counts := noise, map[algebra.Letter]float64{}
		for _, letter := range w.Letters() {
			counts[letter]++
			floor *= ranges[letter-1] / counts[letter]
		}
		isNoise[column] = true
		for row := 0; row < features.Rows && isNoise[column]; row++ {
			isNoise[column] = math.Abs(features.Floats()[row*features.Columns+column]) <= floor
		}
		if m.Stopped() {
			break
		}
	}
	if !slices.Contains(isNoise, true) {
		return features
	}
	return dense.BuildFloats(m, features.Shape, func(row, column int) float64 {
		if isNoise[column] {
			return 0
		}
		return features.Floats()[row*features.Columns+column]
	})
}

func polyOfWeights(c *eval.Call, layout *algebra.Layout, weights dense.Array) (poly, error) {
	coefficients := make([]algebra.Number, layout.Len())
	for i := range coefficients {
		coefficients[i] = weights.Flat(i)
	}
	series, err := algebra.NewTensor(layout, coefficients)
	if err != nil {
		return poly{}, err
	}
	return series.Poly(c.Context())
}
