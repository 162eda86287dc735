package stdlib_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"log"
	"os"
	"strings"

	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib"
)

// matrix is a host's own kind of value.
type matrix struct {
	rows eval.List // of lists of numbers, all of one length
}

func (m matrix) String() string { return "matrix(" + m.rows.String() + ")" }
func (matrix) Type() string     { return "matrix" }

// Sized and Nested put it under the limits.
func (m matrix) Bytes() int   { return m.rows.Bytes() }
func (m matrix) Nesting() int { return m.rows.Nesting() }

// Savable gives it JSON.
func (m matrix) Saved() (string, eval.Value) { return "matrix", m.rows }

// Tabular gives it CSV and NumPy arrays.
func (matrix) Columns() []string { return nil }

func (m matrix) Cells() iter.Seq[[]eval.Value] {
	return func(yield func([]eval.Value) bool) {
		for i := range m.rows.Len() {
			row := m.rows.At(i).(eval.List)
			cells := make([]eval.Value, row.Len())
			for j := range cells {
				cells[j] = row.At(j)
			}
			if !yield(cells) {
				return
			}
		}
	}
}

// Typeset gives it LaTeX other than a tabular.
func (m matrix) WriteLaTeX(w io.Writer) error {
	before := `\begin{pmatrix} `
	for row := range m.Cells() {
		for _, cell := range row {
			if _, err := io.WriteString(w, before+cell.(eval.Number).LaTeX()); err != nil {
				return err
			}
			before = " & "
		}
		before = ` \\ `
	}
	_, err := io.WriteString(w, ` \end{pmatrix}`)
	return err
}

// Fielded gives it A.rows.
func (m matrix) Get(name string) (eval.Value, error) {
	return eval.NewRecord(eval.Field{Name: "rows", Value: m.rows}).Get(name)
}

// Keyed gives it A[[i, j]].
func (m matrix) Lookup(_ *eval.Call, key eval.Value) (eval.Value, error) {
	indices, ok := key.(eval.List)
	if !ok || indices.Len() != 2 {
		return nil, eval.MismatchList("a row and a column", key)
	}
	var item eval.Value = m.rows
	for axis := range indices.Len() {
		items := item.(eval.List)
		i, err := eval.AsInt(indices.At(axis))
		if err != nil || i < 1 || i > items.Len() {
			return nil, fmt.Errorf("index %d must be an integer from 1 to %d", axis+1, items.Len())
		}
		item = items.At(i - 1)
	}
	return item, nil
}

// Mappable lets float, subs and diff reach its entries.
func (m matrix) MapItems(c *eval.Call, f func(eval.Value) (eval.Value, error)) (eval.Value, error) {
	rows, err := m.rows.MapItems(c, f)
	if err != nil {
		return nil, err
	}
	return newMatrix(rows)
}

// newMatrix checks the rows, which may come from a script or from a file.
func newMatrix(v eval.Value) (eval.Value, error) {
	errShape := errors.New("a matrix needs lists of numbers, all of one length")
	rows, ok := v.(eval.List)
	if !ok || rows.Len() == 0 {
		return nil, errShape
	}
	for i := range rows.Len() {
		row, ok := rows.At(i).(eval.List)
		if !ok || row.Len() == 0 || row.Len() != rows.At(0).(eval.List).Len() {
			return nil, errShape
		}
		for j := range row.Len() {
			if _, err := eval.AsNumber(row.At(j)); err != nil {
				return nil, err
			}
		}
	}
	return matrix{rows}, nil
}

func ExampleFormat_ownValue() {
	dir, err := os.MkdirTemp("", "matrix")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	in := eval.New(stdlib.Math(), stdlib.Files(dir), eval.Output(os.Stdout), eval.Restorer("matrix", newMatrix))
	in.Register(eval.Builtin{Name: "matrix", Params: "rows", Strict: true, Func: func(c *eval.Call) (eval.Value, error) {
		return newMatrix(c.Value("rows"))
	}})

	ctx := context.Background()
	row, err := in.Eval(ctx, strings.Join([]string{
		`A = matrix([[1, 1/2], [0, 3]])`,
		`A[[1, 2]]; A.rows[2]; float(A); table(A); latex(A)`,
		`save(record(A=A), "a.json"); load("a.json")`,
		`save(A, "a.npy"); load("a.npy")`,
		`save(A, "a.csv"); read_path("a.csv", exact=true)`,
		`matrix([[1, 1/2],])`,
	}, "\n"))
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, format := range []stdlib.Format{stdlib.Text, stdlib.CSV, stdlib.LaTeX, stdlib.JSON} {
		if err := format.Write(ctx, os.Stdout, row); err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// 1/2
	// [0, 3]
	// matrix([[1.0, 0.5], [0.0, 3.0]])
	// 1  1/2
	// 0  3
	// \begin{pmatrix} 1 & \frac{1}{2} \\ 0 & 3 \end{pmatrix}
	// record(A=matrix([[1, 1/2], [0, 3]]))
	// [[1.0, 0.5], [0.0, 3.0]]
	// [[1, 1/2], [0, 3]]
	// matrix([[1, 1/2],])
	// 1,1/2
	// \begin{pmatrix} 1 & \frac{1}{2} \end{pmatrix}
	// {"format":"sigcalc","version":1,"type":"custom","kind":"matrix","content":{"type":"list","items":[{"type":"list","items":[{"type":"number","value":"1"},{"type":"number","value":"1/2"}]}]}}
}
