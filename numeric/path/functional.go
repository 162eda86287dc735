package path

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// checkFunctional returns the dimension of the paths, and fails unless they share it and it has all the letters of p.
func checkFunctional[T algebra.Scalar[T]](m *budget.Meter, p algebra.Poly[T], paths []Path[T]) int {
	if len(paths) == 0 {
		return 0
	}
	dim := paths[0].dim
	m.Fail(check(Request{Shape: algebra.Shape{Dim: dim}}, paths))
	if top := int(p.MaxLetter()); top > dim {
		m.Fail(fmt.Errorf("the letter %d is beyond the dimension %d of the path", top, dim))
	}
	return dim
}

// Pair returns ⟨p, Sig⟩ for each path, where p may be in classes. It
// needs only the prefixes of the words of p, so they may be very long.
func Pair[T algebra.Scalar[T]](ctx context.Context, p algebra.Poly[T], paths []Path[T]) ([]T, error) {
	return budget.Run(ctx, func(m *budget.Meter) []T {
		dim := checkFunctional(m, p, paths)
		if len(paths) == 0 || !m.Reserve("these values", sizeOf[T]()*float64(len(paths))) {
			return nil
		}
		r := newReader(m, p, dim)
		values := make([]T, 0, len(paths))
		for some := range slices.Chunk(paths, pathsTogether(r.coordinates)) {
			if m.Stopped() {
				return nil
			}
			values = append(values, r.read(m, some)...)
		}
		checkFinite(m, values)
		return values
	})
}

// pathsTogether returns how many signatures of that size to compute before they are used and dropped.
func pathsTogether(coordinates int) int {
	const least, most, coordinatesTogether = 8, 1024, 1 << 21
	return min(most, max(least, coordinatesTogether/max(1, coordinates)))
}

// reader evaluates a functional from some coordinates of the signature.
type reader[T algebra.Scalar[T]] struct {
	p           algebra.Poly[T]
	coordinates int
	places      []int // of the terms of p
	sign        func(m *budget.Meter, paths []Path[T]) *table[T]
}

// newReader returns a reader that is void if the meter stops.
func newReader[T algebra.Scalar[T]](m *budget.Meter, p algebra.Poly[T], dim int) reader[T] {
	// The kernels for the full tensor are so much faster that they win if p has this share of its top level.
	const fairShare = 0.25
	_, isClass := p.Symmetric()
	isDense := dim > 1 && float64(p.Len()) >= fairShare*math.Pow(float64(dim), float64(p.Degree()))
	if isFloat[T]() && !isClass && isDense {
		return fullReader(m, p, dim)
	}
	return prefixReader(m, p, dim)
}

func fullReader[T algebra.Scalar[T]](m *budget.Meter, p algebra.Poly[T], dim int) reader[T] {
	s := newSigner[T](m, nil, Request{Shape: algebra.Shape{Dim: dim, Level: algebra.TotalLevel(p.Degree())}})
	if m.Stopped() {
		return reader[T]{}
	}
	r := reader[T]{p: p, coordinates: s.layout.Len()}
	for w := range p.Terms() {
		index, _ := s.layout.Index(w) // the layout has all the words
		r.places = append(r.places, index)
	}
	r.sign = func(m *budget.Meter, paths []Path[T]) *table[T] { return s.sign(m, paths).coords }
	return r
}

func prefixReader[T algebra.Scalar[T]](m *budget.Meter, p algebra.Poly[T], dim int) reader[T] {
	split, isClass := p.Symmetric()
	graph, nodes := horner.Graph{Dim: dim}, map[algebra.Word]int{}
	graph.Add(m, nodes, algebra.Word{}, split, isClass)
	r := reader[T]{p: p}
	for w := range p.Terms() {
		if m.Stopped() {
			return r
		}
		r.places = append(r.places, graph.Add(m, nodes, w, split, isClass))
	}
	r.coordinates = graph.Nodes
	e := engineOf[T](m, graph)
	r.sign = func(m *budget.Meter, paths []Path[T]) *table[T] { return e.signAll(m, paths, graph.Nodes) }
	return r
}

// read returns the functional of each path.
func (r reader[T]) read(m *budget.Meter, paths []Path[T]) []T {
	coordinates, err := budget.Run(m.Context(), func(m *budget.Meter) *table[T] { return r.sign(m, paths) })
	m.Fail(err)
	values := make([]T, len(paths))
	for i := 0; i < len(values) && !m.Stopped(); i++ {
		row, term := coordinates.row(i), 0
		for _, c := range r.p.Terms() {
			values[i] = values[i].Add(m, c.Mul(m, row[r.places[term]]))
			term++
		}
		m.Reserve("these values", float64(values[i].Bytes()))
	}
	return values
}

// Gradients returns for each path the derivatives of ⟨p, Sig⟩ in its coordinates, point after point.
func Gradients[T algebra.Scalar[T]](ctx context.Context, p algebra.Poly[T], paths []Path[T]) ([][]T, error) {
	return budget.Run(ctx, func(m *budget.Meter) [][]T {
		dim := checkFunctional(m, p, paths)
		if _, isClass := p.Symmetric(); isClass {
			var err error
			p, err = p.Lift(m.Context())
			m.Fail(err)
		}
		functional, longest := horner.NewFunctional(m, p, dim), 0
		for _, path := range paths {
			longest = max(longest, path.Len())
		}
		gradients := make([][]T, len(paths))
		parallel.Each(m, len(paths), func() func(int) {
			d := horner.NewDifferentiator(m, functional, longest-1)
			return func(i int) {
				if m.Reserve("this gradient", sizeOf[T]()*float64(len(paths[i].coords))) {
					gradients[i] = budget.Make[T](m, len(paths[i].coords))
					d.Gradient(gradients[i], paths[i].coords)
					checkFinite(m, gradients[i])
				}
			}
		})
		return gradients
	})
}
