package algebra

import (
	"bufio"
	"io"
	"strings"
)

// String returns the text that the language reads back as p: 5*∅ - e3 + 1 2 - 1/2*(2 1).
func (p Poly[T]) String() string {
	var b strings.Builder
	_ = p.WriteText(&b) // a Builder does not fail
	return b.String()
}

// WriteText writes what [Poly.String] returns, and stops at the first error.
func (p Poly[T]) WriteText(w io.Writer) error {
	return p.writeText(w, func(size Number) string { return size.asFactor(size.String(), "(", ")") })
}

// writeText takes the text of each coefficient, as a factor and without its sign, from spell.
func (p Poly[T]) writeText(w io.Writer, spell func(size Number) string) error {
	return p.write(w, func(text []byte, word Word, size Number) []byte {
		open, shut := "", ""
		if size != Int(1) {
			text = append(append(text, spell(size)...), '*')
			if word.Len() > 1 {
				open, shut = "(", ")"
			}
		}
		if p.symmetric {
			open, shut = "[", "]"
		}
		return append(word.appendText(append(text, open...)), shut...)
	})
}

// WriteLaTeX writes p for math mode, and stops at the first error.
func (p Poly[T]) WriteLaTeX(w io.Writer) error {
	return p.writeLaTeX(w, func(size Number) string { return size.asFactor(size.LaTeX(), `\left(`, `\right)`) })
}

func (p Poly[T]) writeLaTeX(w io.Writer, spell func(size Number) string) error {
	return p.write(w, func(text []byte, word Word, size Number) []byte {
		if size != Int(1) {
			text = append(append(text, spell(size)...), `\cdot `...)
		}
		if p.symmetric {
			return append(text, "["+word.LaTeX()+"]"...)
		}
		return append(text, word.LaTeX()...)
	})
}

// write joins the terms with their signs; appendTerm gets each coefficient without its sign.
func (p Poly[T]) write(w io.Writer, appendTerm func(text []byte, word Word, size Number) []byte) error {
	if p.IsZero() {
		_, err := io.WriteString(w, "0")
		return err
	}
	const bytesPerTerm, maxBuffer = 32, 4096
	out := bufio.NewWriterSize(w, min(maxBuffer, bytesPerTerm*p.Len()))
	plus, minus := "", "-"
	var text []byte
	for word, c := range p.Terms() {
		size, sign := c.Number(), plus
		if size.looksNegative() {
			size, sign = size.Neg(), minus
		}
		text = appendTerm(append(text[:0], sign...), word, size)
		if _, err := out.Write(text); err != nil {
			return err
		}
		plus, minus = " + ", " - "
	}
	return out.Flush()
}

// asFactor brackets the text of x if x is a sum.
func (x Number) asFactor(text, open, shut string) string {
	if x.IsSymbolic() && x.formula().IsSum() {
		return open + text + shut
	}
	return text
}
