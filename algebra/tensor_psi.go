package algebra

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Psi returns Ψ(a), so that ⟨w, Ψ(a)⟩ = ⟨Ψ_w, a⟩.
func (a Tensor[T]) Psi(ctx context.Context, s Split) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.shear(m, s, false) })
}

// PsiInv returns Ψ⁻¹(a).
func (a Tensor[T]) PsiInv(ctx context.Context, s Split) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.shear(m, s, true) })
}

// Odot returns a ⊙ b = Ψ(Ψ⁻¹(a) ⊗ Ψ⁻¹(b)), the tensor product in Ψ-coordinates.
func (a Tensor[T]) Odot(ctx context.Context, b Tensor[T], s Split) (Tensor[T], error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) Tensor[T] {
		return a.shear(m, s, true).mul(m, b.shear(m, s, true)).shear(m, s, false)
	})
}

// shear applies Ψ or Ψ⁻¹ as one sparse pass for each regular letter. The pass
// for the letter i in … x i y … reads the coordinates of
//
//	Σ_{y=pq} … (x ⧢ p) i q …   for Ψ, from the first regular letter to the last,
//	Σ_{y=pq} … (x ⧢ S(p)) i q …   for Ψ⁻¹, from the last to the first,
//
// where S is the antipode. Both keep the mixed degree, so blocks do not interact.
func (a Tensor[T]) shear(m *budget.Meter, s Split, inverse bool) Tensor[T] {
	m.Fail(a.Shape().CheckSplit(s))
	b := a.scale(m, scalarOf[T](m, 1))
	b.extents = a.extents
	old := zeroTensor[T](m, b.layout)
	if m.Stopped() {
		return old
	}
	roughLetters := 0
	for letter := range a.Shape().Dim {
		if !s.IsRegular(Letter(letter + 1)) {
			roughLetters++
		}
	}
	pass := shearPass[T]{m: m, from: old, split: s, inverse: inverse, sorted: a.Shape().Symmetric || roughLetters == 1}
	for i := range b.layout.blocks {
		pass.block = &b.layout.blocks[i]
		passes := pass.block.regular * min(pass.block.rough, 1)
		if !a.Shape().UsesSplit() {
			passes = (pass.block.rough - 1) * min(roughLetters, 1)
		}
		for n := 0; n < passes && !m.Stopped(); n++ {
			if pass.letter = n; inverse {
				pass.letter = passes - 1 - n
			}
			copy(old.coords[pass.block.start:][:pass.block.size], b.coords[pass.block.start:])
			b.layout.eachWord(pass.block, func(index int, letters []Letter) bool {
				pass.apply(&b.coords[index], letters)
				return !m.Stopped()
			})
		}
	}
	return b
}

type shearPass[T Scalar[T]] struct {
	m               *budget.Meter
	from            Tensor[T]
	block           *block
	split           Split
	letter          int // which regular letter, from 0
	inverse, sorted bool
	moved           []Letter
}

// apply adds the terms with p ≠ ∅ to the coordinate of a word.
func (s *shearPass[T]) apply(coordinate *T, letters []Letter) {
	start, at := 0, s.split.blockEnd(letters, 0)
	for n := 0; n < s.letter && at < len(letters); n++ {
		start, at = at+1, s.split.blockEnd(letters, at+1)
	}
	if at+1 >= len(letters) || s.split.IsRegular(letters[at+1]) {
		return
	}
	x, end := letters[start:at], s.split.blockEnd(letters, at+1)
	s.moved = append(s.moved[:0], letters...)
	sum := *coordinate
	for p, q := range blockCuts(letters[at+1:end], s.sorted) {
		if len(p) == 0 {
			continue
		}
		s.moved[at+len(p)] = letters[at]
		copy(s.moved[at+len(p)+1:], q)
		weight := Int(1)
		if s.inverse {
			p, weight = blockAntipode(p, s.sorted)
		}
		var part T
		read := func() bool {
			part = part.Add(s.m, s.from.coords[s.from.layout.indexIn(s.block, s.moved)])
			return !s.m.Stopped()
		}
		if s.sorted {
			_, count := mergeBlocks(s.m, s.moved[start:start], x, p)
			weight = weight.Mul(s.m, count)
			read()
		} else {
			interleave(s.moved[start:at+len(p)], x, p, read)
		}
		sum = sum.Add(s.m, part.Mul(s.m, part.From(s.m, weight)))
	}
	store(s.m, coordinate, sum)
}
