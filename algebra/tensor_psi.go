package algebra

import (
	"context"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Psi returns Ψ(a), so that ⟨w, Ψ(a)⟩ = ⟨Ψ_w, a⟩.
func (a Tensor[T]) Psi(ctx context.Context, s Split) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.changeCoordinates(m, s, toPsi) })
}

// PsiInv returns Ψ⁻¹(a).
func (a Tensor[T]) PsiInv(ctx context.Context, s Split) (Tensor[T], error) {
	return budget.Run(ctx, func(m *budget.Meter) Tensor[T] { return a.changeCoordinates(m, s, fromPsi) })
}

// Odot returns a ⊙ b = Ψ(Ψ⁻¹(a) ⊗ Ψ⁻¹(b)), the tensor product in Ψ-coordinates.
func (a Tensor[T]) Odot(ctx context.Context, b Tensor[T], s Split) (Tensor[T], error) {
	return combine(ctx, a, b, func(a Tensor[T], m *budget.Meter, b Tensor[T]) Tensor[T] {
		left, right := a.changeCoordinates(m, s, fromPsi), b.changeCoordinates(m, s, fromPsi)
		return left.mul(m, right).changeCoordinates(m, s, toPsi)
	})
}

// direction chooses between Ψ and Ψ⁻¹.
type direction int

const (
	toPsi direction = iota
	fromPsi
)

// changeCoordinates applies Ψ or Ψ⁻¹ as one sparse pass for each regular letter. The pass
// for the letter i in … x i y … reads the coordinates of
//
//	Σ_{y=pq} … (x ⧢ p) i q …   for Ψ, from the first regular letter to the last,
//	Σ_{y=pq} … (x ⧢ S(p)) i q …   for Ψ⁻¹, from the last to the first,
//
// where S is the antipode. Both keep the mixed degree, so sections do not interact.
func (a Tensor[T]) changeCoordinates(m *budget.Meter, s Split, dir direction) Tensor[T] {
	m.Fail(a.Shape().CheckSplit(s))
	result := a.scale(m, scalarOf[T](m, 1))
	result.extents = a.extents
	before := zeroTensor[T](m, result.layout)
	if m.Stopped() {
		return before
	}
	roughLetters := s.countRough(a.Shape().Dim)
	pass := psiPass[T]{m: m, from: before, split: s, direction: dir, sorted: a.Shape().Symmetric || roughLetters == 1}
	for i := range result.layout.sections {
		pass.section = &result.layout.sections[i]
		start, end := pass.section.start, pass.section.start+pass.section.size
		passes := countPasses(pass.section, a.Shape(), roughLetters)
		for n := 0; n < passes && !m.Stopped(); n++ {
			pass.letter = n
			if dir == fromPsi {
				pass.letter = passes - 1 - n
			}
			copy(before.coords[start:end], result.coords[start:end])
			result.layout.eachWord(pass.section, func(index int, letters []Letter) bool {
				pass.apply(&result.coords[index], letters)
				return !m.Stopped()
			})
		}
	}
	return result
}

// countPasses returns the most regular letters that a word of a section has before a rough one.
func countPasses(words *section, shape Shape, roughLetters int) int {
	switch {
	case roughLetters == 0 || words.rough == 0:
		return 0
	case shape.UsesSplit():
		return words.regular
	}
	return words.rough - 1 // this layout counts every letter as rough
}

// psiPass moves rough letters across one regular letter, in all words of a section.
type psiPass[T Scalar[T]] struct {
	m         *budget.Meter
	from      Tensor[T]
	section   *section
	split     Split
	letter    int // which regular letter, from 0
	direction direction
	sorted    bool     // whether the order within a rough block is immaterial
	moved     []Letter // scratch for the word that is read
}

// apply adds the terms with p ≠ ∅ to the coordinate of a word.
func (s *psiPass[T]) apply(coordinate *T, letters []Letter) {
	// The word is … x i y …, with x from start, i at at, and y up to end.
	start, at := 0, s.split.blockEnd(letters, 0)
	for n := 0; n < s.letter && at < len(letters); n++ {
		start = at + 1
		at = s.split.blockEnd(letters, start)
	}
	if at+1 >= len(letters) || s.split.IsRegular(letters[at+1]) {
		return
	}
	end := s.split.blockEnd(letters, at+1)
	x, y := letters[start:at], letters[at+1:end]
	s.moved = append(s.moved[:0], letters...)
	sum := *coordinate
	for p, q := range blockCuts(y, s.sorted) {
		if len(p) == 0 {
			continue
		}
		s.moved[at+len(p)] = letters[at]
		copy(s.moved[at+len(p)+1:], q)
		weight := Int(1)
		if s.direction == fromPsi {
			p, weight = blockAntipode(p, s.sorted)
		}
		var part T
		read := func() bool {
			part = part.Add(s.m, s.from.coords[s.from.layout.indexIn(s.section, s.moved)])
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
