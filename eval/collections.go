package eval

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// List is a sequence of values.
type List struct {
	items []Value
	footprint
}

// footprint is the size and depth of a collection. A shared item counts each
// time it occurs, as it does in printing and comparing.
type footprint struct {
	bytes, depth int
}

func footprintOf(items []Value) footprint {
	f := footprint{depth: 1}
	for _, item := range items {
		f.bytes += bytesOf(item)
		f.depth = max(f.depth, 1+depthOf(item))
	}
	return f
}

func depthOf(v Value) int {
	switch v := v.(type) {
	case List:
		return v.depth
	case Record:
		return v.values.depth
	}
	return 0
}

// NewList returns a list of the items, and keeps the slice.
func NewList(items ...Value) List { return List{items, footprintOf(items)} }

// Len returns the number of items.
func (l List) Len() int { return len(l.items) }

// At returns item i, counted from 0.
func (l List) At(i int) Value { return l.items[i] }

// Type returns "list".
func (List) Type() string { return "list" }

// Bytes returns the memory that l holds.
func (l List) Bytes() int { return l.bytes }

func (l List) String() string { return textOf(l) }

// WriteText writes the printed form.
func (l List) WriteText(w io.Writer) error {
	if len(l.items) == 1 {
		return writeItems(w, "[", nil, l.items, ",]")
	}
	return writeItems(w, "[", nil, l.items, "]")
}

func writeItems(w io.Writer, open string, names []string, items []Value, shut string) error {
	separator := ", "
	if slices.ContainsFunc(items, func(v Value) bool { _, tall := v.(Tensor); return tall }) {
		open, separator, shut = open+"\n", ",\n", "\n"+shut[len(shut)-1:]
	}
	if len(items) == 0 {
		shut = open + shut
	}
	for i, item := range items {
		if names != nil {
			open += names[i] + "="
		}
		if text, ok := item.(String); ok {
			item = String(`"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`).Replace(string(text)) + `"`)
		}
		if _, err := io.WriteString(w, open); err != nil {
			return err
		}
		if err := writeText(w, item); err != nil {
			return err
		}
		open = separator
	}
	_, err := io.WriteString(w, shut)
	return err
}

// Record is a set of named values, in the order given.
type Record struct {
	names  []string
	values List
}

// Field is a named value.
type Field struct {
	Name  string
	Value Value
}

// NewRecord returns a record of the fields, whose names must differ.
func NewRecord(fields ...Field) Record {
	names, values := make([]string, len(fields)), make([]Value, len(fields))
	for i, f := range fields {
		names[i], values[i] = f.Name, f.Value
	}
	return Record{names, NewList(values...)}
}

// Fields returns the fields in order.
func (r Record) Fields() []Field {
	fields := make([]Field, len(r.names))
	for i, name := range r.names {
		fields[i] = Field{name, r.values.items[i]}
	}
	return fields
}

// Get returns the value of a field.
func (r Record) Get(name string) (Value, error) {
	if i := slices.Index(r.names, name); i >= 0 {
		return r.values.items[i], nil
	}
	return nil, Hint(fmt.Errorf("this record has no field %s", name), "its fields are "+strings.Join(r.names, ", "))
}

// Type returns "record".
func (Record) Type() string { return "record" }

// Bytes returns the memory that r holds.
func (r Record) Bytes() int { return r.values.bytes }

func (r Record) String() string { return textOf(r) }

// WriteText writes the printed form.
func (r Record) WriteText(w io.Writer) error {
	return writeItems(w, "record(", r.names, r.values.items, ")")
}
