package eval

import (
	"io"
	"strconv"
)

// Value is a value of the language. A host may add its own kinds, and give them
// any of the abilities [Sequence], [Keyed], [Selectable], [Fielded], [Operand],
// [Mappable], [Sized], [Nested], [Streamed], [Tabular], [Typeset] and [Savable].
type Value interface {
	// String returns the printed form.
	String() string
	// Type names the kind of value in messages, such as "number". No behaviour depends on it.
	Type() string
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

// WriteText writes s in pieces, between which a cancellation can take effect.
func (s String) WriteText(w io.Writer) error {
	for piece := range piecesOf(string(s)) {
		if _, err := io.WriteString(w, piece); err != nil {
			return err
		}
	}
	return nil
}

// Bytes returns the length of s.
func (s String) Bytes() int { return len(s) }
