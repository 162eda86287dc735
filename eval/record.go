package eval

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Record is a set of named values, in the order given.
type Record struct {
	names  []string
	values List
	// nameBytes is the memory of the names.
	nameBytes int
}

// Field is a named value.
type Field struct {
	Name  string
	Value Value
}

// NewRecord returns a record of the fields, whose names must differ.
func NewRecord(fields ...Field) Record {
	r := Record{names: make([]string, len(fields))}
	values := make([]Value, len(fields))
	for i, f := range fields {
		r.names[i], values[i] = f.Name, f.Value
		r.nameBytes += stringHeaderBytes + len(f.Name)
	}
	r.values = NewList(values...)
	return r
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
func (r Record) Bytes() int {
	const beyondList = 32 // a Record is that much larger than a List
	return beyondList + r.nameBytes + r.values.bytes
}

// Nesting returns that of the list of its values.
func (r Record) Nesting() int { return r.values.nesting }

// MapItems returns the record of what f gives for the value of each field.
func (r Record) MapItems(c *Call, f func(Value) (Value, error)) (Value, error) {
	mapped, err := r.values.mapItems(c, f)
	if err != nil {
		return nil, err
	}
	r.values = mapped
	return r, nil
}

func (r Record) String() string { return textOf(r) }

// WriteText writes the printed form.
func (r Record) WriteText(w io.Writer) error {
	return writeItems(w, "record(", r.names, r.values, ")")
}
