package frontend

import (
	"slices"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/lang"
)

// followsDot reports whether the name at start is that of a field. Two dots make a range.
func followsDot(input []rune, start int) bool {
	return start >= 2 && input[start-1] == '.' && input[start-2] != '.'
}

// valueBefore returns the variable, or the field of one, whose name ends at end. It returns nil for anything else.
func (a *Assistant) valueBefore(input []rune, end int) eval.Value {
	start := nameStart(input, end)
	name := string(input[start:end])
	if !followsDot(input, start) {
		if variable, ok := a.in.Get(name); ok {
			return variable
		}
		return nil
	}
	owner, ok := a.valueBefore(input, start-1).(eval.Record)
	if !ok {
		return nil
	}
	field, _ := owner.Get(name) // nil if there is none
	return field
}

// fieldNames returns those of a record, or the channels of a path, that can be written after a dot.
func fieldNames(v eval.Value) []string {
	var names []string
	switch v := v.(type) {
	case eval.Record:
		for _, field := range v.Fields() {
			names = append(names, field.Name)
		}
	case fieldedColumns:
		names = slices.Clone(v.Columns())
	}
	return slices.DeleteFunc(names, func(name string) bool { return !lang.IsName(name) })
}

// fieldedColumns is a value whose columns are its fields.
type fieldedColumns interface {
	eval.Fielded
	eval.Tabular
}
