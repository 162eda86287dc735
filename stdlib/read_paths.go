package stdlib

import (
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile"
	"github.com/sigcalc/sigcalc/stdlib/internal/values"
)

func asColumn(v eval.Value) (datafile.Column, error) {
	if name, ok := v.(eval.String); ok && name != "" {
		return datafile.Column{Name: string(name)}, nil
	}
	index, err := values.AtLeast(1)(v)
	return datafile.Column{Index: index}, err
}

func (l fileLibrary) read(c *eval.Call) (name string, content []byte, err error) {
	name = eval.Arg(c, "file", eval.AsString)
	if err := c.Err(); err != nil {
		return name, nil, err
	}
	content, err = l.Read(c.Meter(), name)
	return name, content, err
}

// readingOptions returns those that the call has. The builtins that read files differ in which they take.
func readingOptions(c *eval.Call) (datafile.Options, error) {
	o := datafile.Options{
		Columns:   ifGiven(c, "columns", values.OneOrMany(asColumn)),
		By:        optional(c, "by", asColumn),
		Header:    optional(c, "header", eval.AsBool),
		Skip:      optional(c, "skip", values.AtLeast(0)),
		Exact:     ifGiven(c, "exact", eval.AsBool),
		Delimiter: ifGiven(c, "delimiter", eval.AsString),
		Decimal:   ifGiven(c, "decimal", eval.AsString),
		Encoding:  ifGiven(c, "encoding", eval.AsString),
		Dates:     ifGiven(c, "dates", eval.AsString),
	}
	if c.Given("columns") && len(o.Columns) == 0 {
		c.Meter().Fail(errors.New("columns must name at least one column"))
	}
	return o, c.Err()
}

// pathsFrom reads delimited text or an array.
func pathsFrom(c *eval.Call, name string, content []byte) (paths []values.Path, isBatch bool, err error) {
	options, err := readingOptions(c)
	if err != nil {
		return nil, false, err
	}
	data, err := datafile.Read(c.Context(), name, content, options)
	for _, note := range data.Notes {
		c.Warn(note)
	}
	if err != nil {
		return nil, false, err
	}
	for _, series := range data.Paths {
		p, err := pathOf(c, series)
		if err != nil {
			return nil, false, err
		}
		p.Names = data.Names
		paths = append(paths, p)
	}
	return paths, data.Paths[0].Label != "", nil
}

func pathOf(c *eval.Call, series datafile.Series) (values.Path, error) {
	if series.Text == nil {
		p, err := path.Build(c.Context(), len(series.Values)/series.Dim, series.Dim, func(_ *budget.Meter, point, channel int) algebra.Float {
			return algebra.Float(series.Values[point*series.Dim+channel])
		})
		return values.Path{Float: &p}, err
	}
	p, err := path.Build(c.Context(), len(series.Text)/series.Dim, series.Dim, func(m *budget.Meter, point, channel int) algebra.Number {
		r, ok := new(big.Rat).SetString(series.Text[point*series.Dim+channel])
		if !ok {
			m.Fail(fmt.Errorf("point %d cannot be read exactly", point+1))
			return algebra.Number{}
		}
		return algebra.FromRat(r)
	})
	return values.Path{Exact: &p}, err
}

func (l fileLibrary) readAll(c *eval.Call) (name string, paths []values.Path, isBatch bool, err error) {
	name, content, err := l.read(c)
	if err != nil {
		return name, nil, false, err
	}
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return name, nil, false, eval.Hint(fmt.Errorf("%s is JSON, not a table", name), "read it with load")
	}
	paths, isBatch, err = pathsFrom(c, name, content)
	return name, paths, isBatch, err
}

func (l fileLibrary) readPath(c *eval.Call) (eval.Value, error) {
	name, paths, isBatch, err := l.readAll(c)
	switch {
	case err != nil:
		return nil, err
	case isBatch:
		return nil, eval.Hint(fmt.Errorf("%s holds a batch of paths", name), "read it with read_paths")
	}
	return paths[0], nil
}

func listOfPaths(c *eval.Call, paths []values.Path) (eval.Value, error) {
	return values.MapList(c, paths, func(p values.Path) (eval.Value, error) { return p, nil })
}

func (l fileLibrary) readPaths(c *eval.Call) (eval.Value, error) {
	name, paths, isBatch, err := l.readAll(c)
	switch {
	case err != nil:
		return nil, err
	case !isBatch && !c.Given("by"):
		return nil, eval.Hint(fmt.Errorf("%s is one table, so by= must name the column that tells the paths apart", name), "read a single path with read_path")
	}
	return listOfPaths(c, paths)
}
