package eval

import (
	"io"
	"iter"
)

// Code asks a value what it can do, never what it is called. Each ability is optional.

// Sequence is a value that can be indexed and looped over.
type Sequence interface {
	Value
	Len() int
	// At returns item i, counted from 0.
	At(i int) Value
}

// Hashable is a sequence that can be a key. In a [Dict] it is the same key as the list of its items.
type Hashable interface {
	Sequence
	// Variety says all else that a function could learn of the value, so that [Memo] can tell such keys apart.
	Variety() string
}

// Keyed is a value that gives v[key] a meaning of its own. That takes precedence over indexing a [Sequence].
type Keyed interface {
	Value
	Lookup(c *Call, key Value) (Value, error)
}

// Selectable is a value that gives v[i, j] and v[:, j] a meaning of its own. Without this
// ability, a [Sequence] takes the first index, and its items take the others.
type Selectable interface {
	Value
	// Select returns v[indices…]. An index is as the script gave it, so counted from 1, and nil for ":".
	// A single index other than ":" does not come here: see [Keyed].
	Select(c *Call, indices []Value) (Value, error)
}

// Fielded is a value whose fields v.name reads.
type Fielded interface {
	Value
	// Get returns a field, or an error if there is none of that name.
	Get(name string) (Value, error)
}

// Operand is a value that takes part in binary operators; -x is (-1)*x.
type Operand interface {
	Value
	// Operate returns left op right, where the receiver is one of the two. The left one is asked first.
	// If it returns [errors.ErrUnsupported], the right one is asked, and then the usual rules apply.
	Operate(c *Call, op string, left, right Value) (Value, error)
}

// Mappable is a value whose numbers functions such as float, subs and diff can reach.
type Mappable interface {
	Value
	// MapItems returns a value of the same kind and shape, in which f has been applied to each value that this one holds.
	MapItems(c *Call, f func(Value) (Value, error)) (Value, error)
}

// Sized is a value that counts against the memory limit.
type Sized interface {
	Value
	// Bytes returns the memory that the value keeps alive. It is asked often, so it should be quick.
	Bytes() int
}

// Nested is a value that holds other values. The nesting limit keeps it from growing too deep to print.
type Nested interface {
	Value
	// Nesting returns 1 more than the greatest nesting among the values held, where that of a number is 0.
	Nesting() int
}

// Streamed is a value whose printed form may be too long to build at once.
type Streamed interface {
	Value
	// WriteText writes the printed form, and stops at the first error.
	WriteText(w io.Writer) error
}

// Tabular is a value that has rows. They make its CSV, its NumPy array and,
// unless it is [Typeset], its LaTeX.
type Tabular interface {
	Value
	// Columns returns the names of the columns, or nil if they have none.
	Columns() []string
	// Cells yields the cells of each row. The caller does not change them.
	Cells() iter.Seq[[]Value]
}

// Typeset is a value with a form in LaTeX.
type Typeset interface {
	Value
	// WriteLaTeX writes the value for math mode, and stops at the first error.
	WriteLaTeX(w io.Writer) error
}

// Savable is a value that can be written as JSON, and loaded again by a [Restorer].
type Savable interface {
	Value
	// Saved returns a name for the kind of value, which should not change between
	// releases, and its content in values that can be saved themselves.
	Saved() (kind string, content Value)
}
