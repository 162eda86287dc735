package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/npy"
)

// axis is a direction through an array.
type axis struct{ length, stride int }

// npyReader views an array of 1 to 3 axes as a stack of matrices.
type npyReader struct {
	npy.Array
	*table
	matrices, rows, columns axis
}

func (r reading) npy(content []byte) (*table, error) {
	if r.opts.describesSheet() || r.opts.Encoding != "" || r.opts.Dates != "" {
		return nil, errors.New("header=, skip=, delimiter=, decimal=, encoding= and dates= apply to text, and this is a NumPy array")
	}
	array, err := npy.Open(content)
	if err != nil {
		return nil, err
	}
	a, err := r.viewOf(array)
	if err != nil {
		return nil, err
	}
	chosen, err := r.choose(schema{width: a.columns.length})
	if err != nil {
		return nil, err
	}
	read := a.readPoints
	if r.opts.hasSeriesInRows() && !a.isBatch() {
		read = a.readSeries
		a.table, err = r.tableOfRows(a.rows.length * len(chosen.channels))
	} else {
		a.table, err = r.tableOf(a.matrices.length*a.rows.length, chosen, noColumn, func(int) bool { return false })
	}
	if err != nil {
		return nil, err
	}
	return a.table, read(chosen)
}

// viewOf orients an array as the options say.
func (r reading) viewOf(array npy.Array) (*npyReader, error) {
	shape, single := npy.FormatShape(array.Shape), axis{length: 1}
	along := func(i int) axis { return axis{array.Shape[i], array.Strides[i]} }
	a := &npyReader{Array: array, matrices: single, rows: single, columns: single}
	switch len(array.Shape) {
	case 1:
		a.rows = along(0)
	case 2:
		a.rows, a.columns = along(0), along(1)
	case 3:
		a.matrices, a.rows, a.columns = along(0), along(1), along(2)
	default:
		return nil, fmt.Errorf("the array has %d axes; it should be (points,), (points, channels) or (paths, points, channels)", len(array.Shape))
	}
	isTable := len(array.Shape) == 2
	if r.opts.hasSeriesInRows() && !isTable { // a vector is then one row, and the rows of a batch are channels
		a.rows, a.columns = a.columns, a.rows
	}
	switch {
	case slices.Contains(array.Shape, 0):
		return nil, fmt.Errorf("%w: the array has shape %s", errNoPoints, shape)
	case r.opts.labelColumn() != nil && !isTable:
		return nil, fmt.Errorf("a column of labels needs an array of 2 axes, and this one has shape %s", shape)
	case r.opts.Labels && r.opts.labelColumn() == nil:
		return nil, errNoLabels
	}
	return a, nil
}

func (a *npyReader) isBatch() bool { return len(a.Shape) == 3 }

func (a *npyReader) readPoints(chosen selection) error {
	for matrix := range a.matrices.length {
		if a.isBatch() {
			a.startPath("")
		}
		for row := range a.rows.length {
			if chosen.label != noColumn {
				isKept, err := a.assignRow(row, chosen.label)
				if err != nil {
					return err
				}
				if !isKept {
					continue
				}
			}
			for i := range a.fields {
				if err := a.addCell(matrix, row, a.fields[i].column); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (a *npyReader) readSeries(chosen selection) error {
	for row := range a.rows.length {
		label := ""
		if chosen.label != noColumn {
			var isFinite bool
			label, isFinite = a.labelAt(row, chosen.label)
			if !isFinite {
				return a.cellError(0, row, chosen.label, errors.New("the label is missing"))
			}
		}
		a.startPath(label)
		for _, column := range chosen.channels {
			if err := a.addCell(0, row, column); err != nil {
				return err
			}
		}
	}
	return nil
}

// assignRow reports whether the row has a label, and so belongs to a path.
func (a *npyReader) assignRow(row, column int) (bool, error) {
	label, isFinite := a.labelAt(row, column)
	if !isFinite {
		return false, cmp.Or(a.cellError(0, row, column, a.skipUnlabelled(label)), a.meter.Err())
	}
	_, err := a.assign(label)
	return true, err
}

func (a *npyReader) bitsAt(matrix, row, column int) uint64 {
	return a.Bits(matrix*a.matrices.stride + row*a.rows.stride + column*a.columns.stride)
}

func (a *npyReader) labelAt(row, column int) (label string, isFinite bool) {
	bits := a.bitsAt(0, row, column)
	if value, _ := a.Element.Value(bits); math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Sprint(value), false
	}
	return a.Element.Label(bits), true
}

func (a *npyReader) addCell(matrix, row, column int) error {
	bits := a.bitsAt(matrix, row, column)
	switch value, isHuge := a.Element.Value(bits); {
	case a.meter.Stopped():
		return a.meter.Err()
	case math.IsNaN(value):
		return a.cellError(matrix, row, column, a.addGap("NaN"))
	case math.IsInf(value, 0):
		return a.cellError(matrix, row, column, fmt.Errorf("%v is not a finite number", value))
	case a.opts.Exact:
		a.add(value, a.Element.ExactText(bits))
	case isHuge:
		return a.cellError(matrix, row, column, errors.New(a.Element.ExactText(bits)+" is beyond 2^53, where floats round integers; pass exact=true"))
	default:
		a.add(value, "")
	}
	return nil
}

// cellError places err, unless it is nil.
func (a *npyReader) cellError(matrix, row, column int, err error) error {
	switch {
	case err == nil:
		return nil
	case a.isBatch():
		return fmt.Errorf("path %d, point %d, channel %d: %w", matrix+1, row+1, column+1, withGapHint(err))
	}
	return fmt.Errorf("row %d, column %d: %w", row+1, column+1, withGapHint(err))
}
