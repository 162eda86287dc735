package algebra

import (
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Factored writes p with each coefficient as [Number.Factored] does, in the language and in LaTeX.
func (p Poly[T]) Factored(m *budget.Meter) (text, latex string) {
	// The first pass factors, and leaves the LaTeX of each coefficient for the second.
	var waiting []string
	plain, typeset := &bookedText{m: m}, &bookedText{m: m}
	m.Fail(p.writeText(plain, func(size Number) string {
		text, latex := size.Factored(m)
		if text == size.String() { // it has no factors, so it may still be a sum
			text, latex = size.asFactor(text, "(", ")"), size.asFactor(latex, `\left(`, `\right)`)
		}
		m.Reserve(aPolynomial, float64(len(latex)))
		waiting = append(waiting, latex)
		return text
	}))
	if m.Stopped() {
		return "", ""
	}
	m.Fail(p.writeLaTeX(typeset, func(Number) string {
		next := waiting[0]
		waiting = waiting[1:]
		return next
	}))
	return plain.text.String(), typeset.text.String()
}

// bookedText collects text within the memory limit.
type bookedText struct {
	m    *budget.Meter
	text strings.Builder
}

func (b *bookedText) Write(p []byte) (int, error) {
	if !b.m.Reserve(aPolynomial, float64(len(p))) {
		return 0, b.m.Err()
	}
	return b.text.Write(p)
}
