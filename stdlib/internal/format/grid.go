package format

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

// grid is a value laid out in rows, for CSV and LaTeX.
type grid struct {
	header []eval.Value // nil if there is none
	rows   iter.Seq[[]eval.Value]
}

// label is a cell that names a coordinate.
type label struct {
	text, latex string
}

func (l label) String() string { return l.text }
func (label) Type() string     { return "label" }

func rowLabel(t eval.Tensor, row eval.Row) label {
	switch text := t.Label(row.Word); {
	case t.Info.Brackets != nil:
		return label{text, text}
	case t.Layout().Shape().Symmetric:
		return label{text, "[" + row.Word.LaTeX() + "]"}
	default:
		return label{text, row.Word.LaTeX()}
	}
}

func headerOf(names ...string) (cells []eval.Value) {
	for _, name := range names {
		cells = append(cells, eval.String(name))
	}
	return cells
}

func rowsOf[T any](items iter.Seq[T], row func(T) []eval.Value) iter.Seq[[]eval.Value] {
	return func(yield func([]eval.Value) bool) {
		for item := range items {
			if !yield(row(item)) {
				return
			}
		}
	}
}

// The headers of a saved polynomial or tensor. They name the basis and the coordinates.
const (
	wordHeader        = "word"
	classHeader       = "class"
	bracketHeader     = "lyndon_bracket"
	coefficientHeader = "coefficient"
	valueHeader       = "value"
	psiHeader         = "psi_value"
	errorHeader       = "error"
)

func gridOf(v eval.Value) grid {
	switch v := v.(type) {
	case eval.Poly:
		return polynomialGrid(v)
	case eval.Tensor:
		return tensorGrid(v)
	case values.Path:
		return grid{channelNames(v), rowsOf(upTo(v.Len()), v.Point)}
	case values.Table:
		return grid{headerOf(v.Header...), rowsOf(upTo(v.Len()), func(i int) []eval.Value { return cellsOf(v.At(i)) })}
	case eval.Record:
		return listGrid(eval.NewList(v))
	case eval.List:
		return listGrid(v)
	}
	return listGrid(eval.NewList(v))
}

func polynomialGrid(v eval.Poly) grid {
	p, _ := eval.AsPoly(v)
	header, form := wordHeader, "%v"
	if v.Type() == "class" {
		header, form = classHeader, "[%v]"
	}
	return grid{headerOf(header, coefficientHeader), rowsOf(termsOf(p), func(t term) []eval.Value {
		return []eval.Value{label{text: fmt.Sprintf(form, t.word)}, eval.NewNumber(t.coefficient)}
	})}
}

func tensorGrid(t eval.Tensor) grid {
	header := []string{wordHeader, valueHeader}
	switch {
	case t.Info.Brackets != nil:
		header[0] = bracketHeader
	case t.Layout().Shape().Symmetric:
		header[0] = classHeader
	}
	if t.Info.Psi {
		header[1] = psiHeader
	}
	if t.Info.Errors != nil {
		header = append(header, errorHeader)
	}
	return grid{headerOf(header...), rowsOf(t.Rows(), func(row eval.Row) []eval.Value {
		cells := []eval.Value{rowLabel(t, row), eval.NewNumber(row.Value)}
		if t.Info.Errors != nil {
			cells = append(cells, eval.Float(float64(t.Info.Errors.At(row.Index))))
		}
		return cells
	})}
}

func channelNames(p values.Path) []eval.Value {
	names := slices.Clone(p.Names)
	for len(names) < p.Dim() {
		names = append(names, fmt.Sprint("x", len(names)+1))
	}
	return headerOf(names...)
}

// cellsOf spreads one item of a list over a row.
func cellsOf(v eval.Value) (cells []eval.Value) {
	switch v := v.(type) {
	case eval.List:
		for i := range v.Len() {
			cells = append(cells, v.At(i))
		}
	case eval.Record:
		for _, f := range v.Fields() {
			cells = append(cells, f.Value)
		}
	case eval.Tensor:
		for row := range v.Rows() {
			cells = append(cells, eval.NewNumber(row.Value))
		}
	default:
		cells = append(cells, v)
	}
	return cells
}

// columnsOf names the cells of an item, if they have names.
func columnsOf(v eval.Value) (header []eval.Value) {
	switch v := v.(type) {
	case eval.Record:
		for _, f := range v.Fields() {
			header = append(header, eval.String(f.Name))
		}
	case eval.Tensor:
		for row := range v.Rows() {
			header = append(header, rowLabel(v, row))
		}
	case values.Path:
		return append(headerOf("path"), channelNames(v)...)
	}
	return header
}

// columnKey is equal for items that have the same columns.
func columnKey(v eval.Value) string {
	if t, ok := v.(eval.Tensor); ok {
		return fmt.Sprint(t.Layout().Shape(), t.Info.Brackets != nil)
	}
	return fmt.Sprint(columnsOf(v))
}

// listGrid gives each item a row. Items with the same named columns share a header, and paths go in long format.
func listGrid(list eval.List) grid {
	for i := 1; i < list.Len(); i++ {
		if columnKey(list.At(i)) != columnKey(list.At(0)) {
			return grid{rows: rowsOf(upTo(list.Len()), func(i int) []eval.Value { return []eval.Value{list.At(i)} })}
		}
	}
	g := grid{rows: rowsOf(upTo(list.Len()), func(i int) []eval.Value { return cellsOf(list.At(i)) })}
	if list.Len() == 0 {
		return g
	}
	if g.header = columnsOf(list.At(0)); list.At(0).Type() == "path" {
		g.rows = func(yield func([]eval.Value) bool) {
			for k := range list.Len() {
				p := list.At(k).(values.Path)
				for i := range p.Len() {
					if !yield(append([]eval.Value{eval.Int(k + 1)}, p.Point(i)...)) {
						return
					}
				}
			}
		}
	}
	return g
}
