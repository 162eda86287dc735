package path

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// Signature returns the signature in standard coordinates. The shape must have the dimension of the path.
func (p Path[T]) Signature(ctx context.Context, shape algebra.Shape) (algebra.Tensor[T], error) {
	all, err := Signatures(ctx, []Path[T]{p}, shape)
	if err != nil {
		return algebra.Tensor[T]{}, err
	}
	return all[0], nil
}

// Signatures returns the signatures of paths of any lengths. For floats it is
// several times faster than a loop over short paths.
func Signatures[T algebra.Scalar[T]](ctx context.Context, paths []Path[T], shape algebra.Shape) ([]algebra.Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) []algebra.Tensor[T] {
		sign, _ := newSigner(m, paths, shape)
		if m.Stopped() {
			return nil
		}
		return sign(m, paths)
	})
}

// signer computes the signatures of one shape.
type signer[T algebra.Scalar[T]] func(*budget.Meter, []Path[T]) []algebra.Tensor[T]

// newSigner checks the paths and plans the work.
func newSigner[T algebra.Scalar[T]](m *budget.Meter, paths []Path[T], shape algebra.Shape) (signer[T], *algebra.Layout) {
	for i, p := range paths {
		if p.dim != shape.Dim {
			m.Fail(fmt.Errorf("the points of path %d have %d channels, not %d", i+1, p.dim, shape.Dim))
		}
	}
	layout, err := algebra.NewLayout(m.Context(), shape)
	if m.Fail(err); m.Stopped() {
		return nil, nil
	}
	if _, floats := any(paths).([]Path[algebra.Float]); floats {
		batch := floatBatch{layout, horner.NewPlan(m, layout)}
		return any(signer[algebra.Float](batch.sign)).(signer[T]), layout
	}
	m.Fits("this exact signature", 64*float64(layout.Len()))
	program := horner.Compile(m, horner.GraphOf(m, layout))
	return func(m *budget.Meter, paths []Path[T]) []algebra.Tensor[T] {
		results := make([]algebra.Tensor[T], len(paths))
		parallel.Range(m, len(paths), 1, func(i int) { results[i] = tensor(m, layout, horner.Run(m, program, paths[i].coords)) })
		return results
	}, layout
}

func tensor[T algebra.Scalar[T]](m *budget.Meter, layout *algebra.Layout, coords []T) algebra.Tensor[T] {
	a, err := algebra.NewTensor(layout, coords)
	m.Fail(err)
	return a
}

// floatBatch cuts paths into pieces to fill the vector lanes and the threads, and joins them by Chen's relation.
// The cuts depend on the paths alone, so the rounding does not depend on the threads.
type floatBatch struct {
	layout *algebra.Layout
	plan   *horner.Plan
}

type piece struct {
	points, signature []algebra.Float
}

const (
	// longPiece is the number of segments from which a piece is worth a thread's time.
	longPiece = 1 << 14
	// maxLaneBytes is the most working storage for which lanes are used.
	maxLaneBytes = 256 << 20
)

func (b floatBatch) sign(m *budget.Meter, paths []Path[algebra.Float]) []algebra.Tensor[algebra.Float] {
	pieces, ends := b.cut(paths)
	laneBytes := b.plan.LaneBytes()
	if laneBytes > min(maxLaneBytes, float64(m.Limits().Memory)/16) || len(pieces) == 1 && laneBytes > 1<<20 {
		parallel.Range(m, len(pieces), 1, func(i int) { pieces[i].signature = b.plan.Single(m, pieces[i].points) })
	} else if m.Reserve("these signatures", 8*float64(len(pieces))*float64(b.layout.Len())) {
		b.runLanes(m, slices.Clone(pieces))
	}
	results := make([]algebra.Tensor[algebra.Float], len(paths))
	powers := purePowersOf(b.layout)
	parallel.Range(m, len(paths), 1+len(paths)/64, func(i int) {
		own := pieces[ends[i]:ends[i+1]]
		results[i] = tensor(m, b.layout, own[0].signature)
		for _, next := range own[1:] {
			if factor := tensor(m, b.layout, next.signature); !m.Stopped() {
				var err error
				results[i], err = results[i].Mul(m.Context(), factor)
				m.Fail(err)
			}
		}
		if !m.Stopped() {
			results[i] = withExtents(results[i], paths[i], powers)
		}
	})
	return results
}

// cut returns the pieces in order, and for path i the range ends[i] to ends[i+1] of its own.
func (b floatBatch) cut(paths []Path[algebra.Float]) (pieces []*piece, ends []int) {
	total := 1
	for _, p := range paths {
		total += p.Len() - 1
	}
	groups := 1 + total/(horner.Width*longPiece)
	if groups > 1 {
		groups += groups % 2
	}
	// A join costs about as much as some dozens of segments a level.
	_, _, level := b.layout.Shape().Level.Bounds()
	shortest := 16 * (level + 1)
	ends = []int{0}
	for _, p := range paths {
		segments := p.Len() - 1
		share := int(float64(segments)/float64(total)*float64(groups*horner.Width) + 0.5)
		count := max(1, min(share, segments/shortest))
		boundary := func(k int) int { return int(int64(segments) * int64(k) / int64(count)) }
		for k := range count {
			pieces = append(pieces, &piece{points: p.coords[boundary(k)*p.dim : (boundary(k+1)+1)*p.dim]})
		}
		ends = append(ends, len(pieces))
	}
	return pieces, ends
}

func (b floatBatch) runLanes(m *budget.Meter, pieces []*piece) {
	slices.SortStableFunc(pieces, func(p, q *piece) int { return cmp.Compare(len(q.points), len(p.points)) })
	parallel.Each(m, (len(pieces)+horner.Width-1)/horner.Width, func() func(int) {
		lanes := b.plan.NewLanes(m)
		var points, signatures [][]algebra.Float
		return func(group int) {
			points, signatures = points[:0], signatures[:0]
			for _, p := range pieces[group*horner.Width : min(len(pieces), (group+1)*horner.Width)] {
				p.signature = make([]algebra.Float, b.layout.Len())
				points, signatures = append(points, p.points), append(signatures, p.signature)
			}
			lanes.Run(points)
			lanes.Signatures(signatures)
		}
	})
}
