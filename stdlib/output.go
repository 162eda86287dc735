package stdlib

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/format"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func outputBuiltins() []eval.Builtin {
	return []eval.Builtin{{
		Name: "print", Params: "items...", Func: printLine,
		Help:    "Prints its arguments on one line, with a space between them.",
		Example: `print("row:", psi(1 2))`, Result: "row: 1 2 + 2 1",
	}, {
		Name: "str", Params: "x", Func: asText(Text),
		Help:    "The printed form of a value, as a string. Strings join with +.",
		Example: `"H = " + str(1/4)`, Result: "H = 1/4",
	}, {
		Name: "latex", Params: "x", Func: asText(LaTeX),
		Help:    "LaTeX for a value: math mode for a number, polynomial or list, and a tabular for a tensor or table. Strings stay text.",
		Example: "latex(e1/2)", Result: `\frac{1}{2}\cdot \mathbf{1}`,
	}, {
		Name: "table", Params: "rows, header=, places=", Func: table,
		Help: "A table from a list of lists or of records, or from a tensor. The header is a list of column names. " +
			"With places, numbers that are not integers show that many decimals.",
		Example: `table([[1, 1/3], [2, 2/3]], header=["n", "x"], places=2)`, Result: "n  x\n1  0.33\n2  0.67",
	}}
}

// Format is a way to write values.
type Format string

// The formats, which docs/data-files.md defines.
const (
	Text  Format = "text"
	JSON  Format = "json"
	CSV   Format = "csv"
	LaTeX Format = "latex"
)

// Write writes v, ends the last line, and stops when ctx ends.
func (f Format) Write(ctx context.Context, w io.Writer, v eval.Value) (err error) {
	switch w = budget.Writer(ctx, w); f {
	case JSON:
		return format.WriteJSON(w, v, false)
	case CSV:
		return format.WriteCSV(w, v, ',')
	case LaTeX:
		err = format.WriteLaTeX(w, v)
	case Text:
		err = eval.Write(ctx, w, v)
	default:
		err = fmt.Errorf("the format must be text, json, csv or latex, not %q", f)
	}
	if err == nil {
		_, err = io.WriteString(w, "\n")
	}
	return err
}

func printLine(c *eval.Call) (eval.Value, error) {
	out := bufio.NewWriter(c.Output())
	for i, v := range c.Rest() {
		if i > 0 {
			_ = out.WriteByte(' ') // errors stick
		}
		if err := eval.Write(c.Context(), out, v); err != nil {
			return nil, err
		}
	}
	_ = out.WriteByte('\n')
	return nil, out.Flush()
}

// meteredText collects text within the memory limit.
type meteredText struct {
	m    *budget.Meter
	text strings.Builder
}

func (t *meteredText) Write(p []byte) (int, error) {
	if !t.m.Reserve("this text", 2*float64(len(p))) {
		return 0, t.m.Err()
	}
	return t.text.Write(p)
}

func asText(f Format) func(*eval.Call) (eval.Value, error) {
	return func(c *eval.Call) (eval.Value, error) {
		out := &meteredText{m: c.Meter()}
		err := f.Write(c.Context(), out, c.Value("x"))
		return eval.String(strings.TrimSuffix(out.text.String(), "\n")), err
	}
}

func asLabel(v eval.Value) (string, error) { return v.String(), nil }

// tableRows returns the rows of cells, and the header that records or a tensor imply.
func tableRows(c *eval.Call) (rows [][]eval.Value, header []string) {
	if t, ok := c.Value("rows").(eval.Tensor); ok {
		if header = []string{"word", "value"}; t.Info.Brackets != nil {
			header[0] = "Lyndon bracket"
		}
		for row := range t.Rows() {
			label, err := values.WordOrClass(c, row.Word, t.Layout().Shape().Symmetric)
			if t.Info.Brackets != nil {
				label = eval.String(t.Label(row.Word))
			}
			if c.Meter().Fail(err); !c.Meter().Reserve("this table", 2*wordValueBytes) {
				break
			}
			rows = append(rows, []eval.Value{label, eval.NewNumber(row.Value)})
		}
		return rows, header
	}
	rows = eval.Arg(c, "rows", values.ListOf(func(v eval.Value) (cells []eval.Value, err error) {
		record, ok := v.(eval.Record)
		if !ok {
			return values.ListOf(values.Any)(v)
		}
		if header == nil {
			for _, f := range record.Fields() {
				header = append(header, f.Name)
			}
		}
		if len(record.Fields()) != len(header) {
			return nil, errors.New("the records must have the same fields")
		}
		cells = make([]eval.Value, len(header))
		for i := 0; i < len(cells) && err == nil; i++ {
			cells[i], err = record.Get(header[i])
		}
		return cells, err
	}))
	return rows, header
}

func table(c *eval.Call) (eval.Value, error) {
	rows, header := tableRows(c)
	if c.Given("header") {
		header = eval.Arg(c, "header", values.ListOf(asLabel))
	}
	places, width := eval.Arg(c, "places", values.AtLeast(0)), len(header)
	if header == nil && len(rows) > 0 {
		width = len(rows[0])
	}
	if i := slices.IndexFunc(rows, func(row []eval.Value) bool { return len(row) != width }); i >= 0 {
		return nil, fmt.Errorf("row %d has %d cells, but the table has %d columns", i+1, len(rows[i]), width)
	}
	list, err := values.MapList(c, rows, func(row []eval.Value) (eval.Value, error) {
		for i, cell := range row {
			if x, err := eval.AsNumber(cell); c.Given("places") && err == nil && !x.IsInt() && len(x.Symbols()) == 0 {
				text := decimalText(c.Meter(), x, places)
				row[i] = eval.NewNumber(x).ShownAs(text, text)
			}
		}
		return eval.NewList(row...), nil
	})
	if err != nil {
		return nil, err
	}
	return values.Table{Header: header, Rows: list.(eval.List)}, nil
}
