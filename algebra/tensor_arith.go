package algebra

import (
	"context"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Add returns a + b, in the larger dimension and at the smaller truncation, as do all operations on two tensors.
func (a Tensor[T]) Add(ctx context.Context, b Tensor[T]) (Tensor[T], error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) Tensor[T] {
		sum := a.scale(m, scalarOf[T](m, 1))
		if !m.Stopped() {
			AddScaled(m, sum.coords, scalarOf[T](m, 1), b.coords)
		}
		return sum
	})
}

// Scale returns c·a.
func (a Tensor[T]) Scale(ctx context.Context, c T) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.scale(m, c) })
}

func (a Tensor[T]) scale(m *budget.Meter, c T) Tensor[T] {
	const chunk = 1 << 16 // between polls
	b := zeroTensor[T](m, a.layout)
	for i := 0; i < len(b.coords) && !m.Stopped(); i += chunk {
		end := min(i+chunk, len(b.coords))
		AddScaled(m, b.coords[i:end], c, a.coords[i:end])
	}
	return b
}

// Dot returns the sum of the products of the coordinates of a and b.
func (a Tensor[T]) Dot(ctx context.Context, b Tensor[T]) (T, error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) (sum T) {
		for i := 0; i < len(a.coords) && !m.Stopped(); i++ {
			sum = sum.Add(m, a.coords[i].Mul(m, b.coords[i]))
		}
		return sum
	})
}

// Equal reports whether a and b agree up to the smaller truncation.
func (a Tensor[T]) Equal(ctx context.Context, b Tensor[T]) (bool, error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) bool {
		return slices.EqualFunc(a.coords, b.coords, func(x, y T) bool { return !m.Stopped() && equal(m, x, y) })
	})
}

// Mul returns the tensor product a ⊗ b.
func (a Tensor[T]) Mul(ctx context.Context, b Tensor[T]) (Tensor[T], error) {
	return combine(ctx, a, b, Tensor[T].mul)
}

func (a Tensor[T]) mul(m *budget.Meter, b Tensor[T]) Tensor[T] {
	product := a.mulUpTo(m, b, a.Shape().Level.total)
	product.extents = productExtents(a, b)
	return product
}

// mulUpTo leaves the coordinates of more than maxLength letters at 0.
func (a Tensor[T]) mulUpTo(m *budget.Meter, b Tensor[T], maxLength int) Tensor[T] {
	c := zeroTensor[T](m, a.layout)
	l := c.layout
	next := make([]int, len(l.blocks))
	for i := range l.blocks {
		target := &l.blocks[i]
		if m.Stopped() || target.regular+target.rough > maxLength {
			break
		}
		if l.sorted {
			c.mulClasses(m, target, a, b)
			continue
		}
		// The words of the target that start with u form a copy of one block of b.
		// The walk meets the prefixes u of each block in order, so counters index a.
		clear(next[:i+1])
		var walk func(at cursor)
		walk = func(at cursor) {
			own := l.grid[target.regular-at.regular][target.rough-at.rough]
			rest := l.block(at.regular, at.rough)
			AddScaled(m, c.coords[at.index:][:rest.size], a.coords[l.blocks[own].start+next[own]], b.coords[rest.start:][:rest.size])
			next[own]++
			switch {
			case m.Stopped():
			case at.regular == 0 && at.rough == 1: // the last letter, for all rough letters at once
				AddScaled(m, c.coords[at.index:][:rest.size], b.coords[0], a.coords[at.index:][:rest.size])
				next[i] += rest.size
			default:
				for j := 0; at.regular > 0 && j < len(l.regular); j++ {
					walk(l.step(at, -1-j))
				}
				for j := 0; at.rough > 0 && j < len(l.rough); j++ {
					walk(l.step(at, j))
				}
			}
		}
		walk(target.cursor())
	}
	return c
}

// mulClasses sums a[u]·b[v] over the cuts u v of each class in a block.
func (a Tensor[T]) mulClasses(m *budget.Meter, target *block, left, right Tensor[T]) {
	l := a.layout
	var part []Letter
	l.eachWord(target, func(index int, letters []Letter) bool {
		var sum T
		for start, regular := 0, 0; start <= len(letters); start, regular = start+1, regular+1 {
			end := l.shape.Split.blockEnd(letters, start)
			for p, q := range blockCuts(letters[start:end], true) {
				part = append(append(part[:0], letters[:start]...), p...)
				rough := len(part) - regular
				if x := left.coords[l.indexIn(l.block(regular, rough), part)]; !x.IsZero() {
					part = append(append(part[:0], q...), letters[end:]...)
					sum = sum.Add(m, x.Mul(m, right.coords[l.indexIn(l.block(target.regular-regular, target.rough-rough), part)]))
				}
			}
			start = end
		}
		store(m, &a.coords[index], sum)
		return !m.Stopped()
	})
}

// Antipode maps the coordinate of w to (−1)^|w| times that of its reverse. It inverts a signature.
func (a Tensor[T]) Antipode(ctx context.Context) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] {
		b := zeroTensor[T](m, a.layout)
		b.extents = a.extents
		var mirror []Letter
		b.layout.eachCoordinate(func(index int, letters []Letter) bool {
			mirror = append(mirror[:0], letters...)
			if slices.Reverse(mirror); a.layout.sorted {
				a.Shape().Split.sortBlocks(mirror)
			}
			i, _ := a.layout.find(mirror)
			if b.coords[index] = a.coords[i]; len(letters)%2 == 1 {
				b.coords[index] = a.coords[i].Neg()
			}
			return !m.Stopped()
		})
		return b
	})
}
