package eval

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Value is a value of the language. A host may add its own kinds, and give them
// the optional abilities below.
type Value interface {
	// String returns the printed form.
	String() string
	// Type names the kind of value in messages, such as "number".
	Type() string
}

type (
	// Sequence is a value that can be indexed and looped over.
	Sequence interface {
		Value
		Len() int
		// At returns item i, counted from 0.
		At(i int) Value
	}
	// Operand is a value that takes part in binary operators; -x is (-1)*x.
	Operand interface {
		Value
		// Operate returns left op right, where the receiver is one of the two.
		Operate(c *Call, op string, left, right Value) (Value, error)
	}
	// Sized is a value that counts against the memory limit.
	Sized interface {
		Value
		Bytes() int
	}
	// Streamed is a value whose printed form may be too long to build at once.
	Streamed interface {
		Value
		// WriteText writes the printed form, and stops at the first error.
		WriteText(w io.Writer) error
	}
)

// Write writes the printed form of v, and stops when ctx ends.
func Write(ctx context.Context, w io.Writer, v Value) error {
	return writeText(budget.Writer(ctx, w), v)
}

func writeText(w io.Writer, v Value) error {
	if streamed, ok := v.(Streamed); ok {
		return streamed.WriteText(w)
	}
	_, err := io.WriteString(w, v.String())
	return err
}

func textOf(v Streamed) string {
	var b strings.Builder
	_ = v.WriteText(&b) // a Builder does not fail
	return b.String()
}

// valueBytes is the cost of any value: an interface and a small object.
const valueBytes = 64

func bytesOf(v Value) int {
	if sized, ok := v.(Sized); ok {
		return valueBytes + sized.Bytes()
	}
	return valueBytes
}

// None is the result of an assignment, or of a function that returns nothing.
type None struct{}

func (None) String() string { return "nothing" }

// Type returns "missing result".
func (None) Type() string { return "missing result" }

// Bool is true or false.
type Bool bool

func (b Bool) String() string { return strconv.FormatBool(bool(b)) }

// Type returns "truth value".
func (Bool) Type() string { return "truth value" }

// String is text. It prints as it is, and in quotes inside a list or record.
type String string

func (s String) String() string { return string(s) }

// Type returns "string".
func (String) Type() string { return "string" }

// Bytes returns the length of s.
func (s String) Bytes() int { return len(s) }

// Number is an exact number, a float or a formula.
type Number struct {
	value algebra.Number
	// written marks an integer as the script spelt it. From 1 to 9, it may stand for a letter.
	written bool
	shown   *shownForm
}

type shownForm struct{ text, latex string }

// NewNumber returns n as a computed number, which cannot stand for a letter.
func NewNumber(n algebra.Number) Number { return Number{value: n} }

// Int returns n as if a script had spelt it, so that 1 to 9 may also stand for a letter.
func Int(n int) Number { return Number{value: algebra.Int(int64(n)), written: true} }

// Float returns the float x.
func Float(x float64) Number { return Number{value: algebra.FromFloat(x)} }

// ShownAs returns n with another printed form, such as a factored one. Arithmetic drops it.
func (n Number) ShownAs(text, latex string) Number {
	n.shown = &shownForm{text, latex}
	return n
}

func (n Number) String() string {
	if n.shown != nil {
		return n.shown.text
	}
	return n.value.String()
}

// LaTeX returns n for math mode.
func (n Number) LaTeX() string {
	if n.shown != nil {
		return n.shown.latex
	}
	return n.value.LaTeX()
}

// Type returns "number".
func (Number) Type() string { return "number" }

// Bytes returns the memory that a large number holds.
func (n Number) Bytes() int { return n.value.Bytes() }

// Poly is a polynomial in words or in classes.
type Poly struct {
	value algebra.Poly[algebra.Number]
	bytes int
}

// NewPoly returns p as a value.
func NewPoly(p algebra.Poly[algebra.Number]) Poly { return Poly{p, p.Bytes()} }

// NewWord returns w as a value.
func NewWord(w algebra.Word) Poly { return NewPoly(algebra.Monomial(algebra.Int(1), w)) }

func (p Poly) String() string { return p.value.String() }

// WriteText writes the printed form.
func (p Poly) WriteText(w io.Writer) error { return p.value.WriteText(w) }

// Type returns "polynomial" or "class".
func (p Poly) Type() string {
	if _, isClass := p.value.Symmetric(); isClass {
		return "class"
	}
	return "polynomial"
}

// Bytes returns the memory that p holds.
func (p Poly) Bytes() int { return p.bytes }
