package stdlib

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile"
	"github.com/sigcalc/sigcalc/stdlib/internal/format"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func (l fileLibrary) save(c *eval.Call) (eval.Value, error) {
	v, name := c.Value("value"), eval.Arg(c, "file", eval.AsString)
	var write func(io.Writer) error
	switch ending := strings.ToLower(filepath.Ext(name)); ending {
	case ".json":
		write = func(w io.Writer) error { return format.WriteJSON(c.Context(), w, v, true) }
	case ".csv":
		write = func(w io.Writer) error { return format.WriteCSV(c.Context(), w, v, ',') }
	case ".tsv":
		write = func(w io.Writer) error { return format.WriteCSV(c.Context(), w, v, '\t') }
	case ".npy":
		array := format.ArrayOf(c.Meter(), v)
		if array.LostConstant {
			c.Warn("an array leaves out the coefficient of ∅, and here that is not 1")
		}
		write = func(w io.Writer) error { return datafile.WriteNPY(w, array.Shape, array.Values) }
	case ".tex", ".txt":
		f := Text
		_, isString := v.(eval.String)
		if ending == ".tex" && !isString { // a string is taken to be LaTeX already
			f = LaTeX
		}
		write = func(w io.Writer) error { return f.Write(c.Context(), w, v) }
	default:
		c.Meter().Fail(fmt.Errorf("the name %q must end in .json, .csv, .tsv, .npy, .tex or .txt", name))
	}
	if err := c.Err(); err != nil {
		return nil, err
	}
	return nil, l.Write(c.Context(), name, write)
}

// formulaAtoms are the functions that a printed formula calls.
func formulaAtoms() []eval.Builtin {
	atoms := []string{"gamma", "pow", "exp", "log", "crossing"}
	candidates := slices.Concat(elementaryBuiltins(), seriesBuiltins(), crossingBuiltins())
	return slices.DeleteFunc(candidates, func(b eval.Builtin) bool { return !slices.Contains(atoms, b.Name) })
}

func (l fileLibrary) load(c *eval.Call) (eval.Value, error) {
	name, content, err := l.read(c)
	if err != nil {
		return nil, err
	}
	m := budget.Start(c.Context())
	defer m.Release()
	reader := format.NewReader(m, formulaAtoms(), c.Restore)
	var v eval.Value
	if strings.EqualFold(filepath.Ext(name), ".json") {
		v, err = reader.ReadJSON(content)
	} else {
		v, err = reader.ReadCSV(content, c.Split())
	}
	switch {
	case errors.Is(err, format.ErrNotTerms):
		return loadNumbers(c, reader, name, content)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case c.Given("dim") || c.Given("level"):
		return nil, fmt.Errorf("%s says what it holds, so dim and level do not apply", name)
	}
	return v, nil
}

// loadNumbers reads a plain table or array as a path, or as flat tensors.
func loadNumbers(c *eval.Call, reader *format.Reader, name string, content []byte) (eval.Value, error) {
	paths, isBatch, err := pathsFrom(c, name, content)
	isTensor := c.Given("dim") || c.Given("level")
	switch {
	case err != nil:
		return nil, err
	case !isTensor && isBatch:
		return listOfPaths(c, paths)
	case !isTensor:
		return paths[0], nil
	case isBatch || c.Given("dim") != c.Given("level"):
		return nil, errors.New("a tensor needs both dim and level, and an array with one or two axes")
	}
	shape, table := shapeArg(c), paths[0]
	shape.Dim = eval.Arg(c, "dim", values.AtLeast(1))
	rows := []eval.Value{table}
	if table.Dim() > 1 {
		rows, _ = values.ListOf(values.Any)(table)
	}
	tensors, err := values.MapList(c, rows, func(row eval.Value) (eval.Value, error) {
		flat, _ := values.ListOf(eval.AsNumber)(row)
		return reader.Tensor(shape, flat)
	})
	if err != nil || table.Dim() > 1 {
		return tensors, err
	}
	return tensors.(eval.List).At(0), nil
}
