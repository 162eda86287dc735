package algebra

import "context"

// Psi returns the row Ψ_p, so that ⟨p, Ψ(a)⟩ = ⟨Ψ_p, a⟩.
func (p Poly[T]) Psi(ctx context.Context, s Split) (Poly[T], error) {
	return trieBatch[T]{operation: psiOperation, split: s, left: []Poly[T]{p}}.runOne(ctx)
}

// PsiInv returns the row Ψ⁻¹_p.
func (p Poly[T]) PsiInv(ctx context.Context, s Split) (Poly[T], error) {
	return trieBatch[T]{operation: psiInvOperation, split: s, left: []Poly[T]{p}}.runOne(ctx)
}
