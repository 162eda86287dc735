package datafile

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// npyArray views an array of 1 to 3 axes as (paths, rows, columns).
type npyArray struct {
	npyHeader
	data                 []byte
	paths, rows, columns int
}

func readNPY(meter *budget.Meter, content []byte, opts Options) (Data, error) {
	if err := opts.validateForNPY(); err != nil {
		return Data{}, err
	}
	array, err := openNPY(content)
	if err != nil {
		return Data{}, err
	}
	if opts.By != nil && len(array.shape) != 2 {
		return Data{}, fmt.Errorf("by= needs an array of 2 axes, and this one has shape %s", formatShape(array.shape))
	}
	chosen, err := schema{width: array.columns}.choose(meter, opts)
	if err != nil {
		return Data{}, err
	}
	collected, err := newPoints(meter, array.paths*array.rows, len(chosen.channels), opts)
	if err != nil {
		return Data{}, err
	}
	for path := range array.paths {
		for row := range array.rows {
			if err := array.collectRow(collected, chosen, path, row); err != nil {
				return Data{}, err
			}
		}
	}
	if len(array.shape) == 3 {
		return Data{Paths: splitBatch(collected, array.paths)}, nil
	}
	return Data{Paths: collected.paths()}, nil
}

// openNPY checks the shape against the bytes present, which bounds every later
// allocation by the size of the file.
func openNPY(content []byte) (npyArray, error) {
	header, data, err := parseNPYHeader(content)
	if err != nil {
		return npyArray{}, err
	}
	array := npyArray{npyHeader: header, data: data, paths: 1, columns: 1}
	switch shape := header.shape; len(shape) {
	case 1:
		array.rows = shape[0]
	case 2:
		array.rows, array.columns = shape[0], shape[1]
	case 3:
		array.paths, array.rows, array.columns = shape[0], shape[1], shape[2]
	default:
		return npyArray{}, fmt.Errorf("the array has %d axes; it should be (points,), (points, channels) or (paths, points, channels)", len(shape))
	}
	shape := formatShape(header.shape)
	switch needed := elementCount(header.shape) * float64(header.element.size); {
	case needed == 0:
		return npyArray{}, fmt.Errorf("%w: the array has shape %s", errNoPoints, shape)
	case needed > float64(len(data)):
		return npyArray{}, fmt.Errorf("the .npy file is truncated: shape %s needs %.15g bytes, and there are %d", shape, needed, len(data))
	case needed < float64(len(data)):
		return npyArray{}, fmt.Errorf("the .npy file has %s after its array of shape %s; save one array to a file",
			plural(len(data)-int(needed), "byte"), shape)
	}
	return array, nil
}

func (a *npyArray) collectRow(collected *points, chosen selection, path, row int) error {
	if chosen.by != noColumn {
		bits, _, err := a.cell(path, row, chosen.by, true)
		if err != nil {
			return err
		}
		collected.assign(a.element.label(bits))
	}
	for _, column := range chosen.channels {
		if collected.meter.Stopped() {
			return collected.meter.Err()
		}
		bits, value, err := a.cell(path, row, column, collected.exact())
		if err != nil {
			return err
		}
		text := ""
		if collected.exact() {
			text = a.element.exactText(bits)
		}
		collected.add(value, text)
	}
	return nil
}

func (a *npyArray) cell(path, row, column int, allowHuge bool) (bits uint64, value float64, err error) {
	index := (path*a.rows+row)*a.columns + column
	if a.fortran {
		index = (column*a.rows+row)*a.paths + path
	}
	bits = a.element.bits(a.data, index)
	value, huge := a.element.value(bits)
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		err = fmt.Errorf("%v is not a finite number", value)
	case huge && !allowHuge:
		err = errors.New(a.element.exactText(bits) + " is beyond 2^53, where floats round integers; pass exact=true")
	default:
		return bits, value, nil
	}
	err = fmt.Errorf("row %d, column %d: %w", row+1, column+1, err)
	if len(a.shape) == 3 {
		err = fmt.Errorf("path %d, %w", path+1, err)
	}
	return 0, 0, err
}

// splitBatch cuts the points into count paths of equal length.
func splitBatch(collected *points, count int) []Series {
	if !collected.meter.Reserve("the list of paths", float64(count)*(seriesBytes+wordBytes)) {
		return nil
	}
	paths, size := make([]Series, count), len(collected.values)/count
	for i := 0; i < count && !collected.meter.Stopped(); i++ {
		paths[i] = collected.series(strconv.Itoa(i+1), i*size, (i+1)*size)
	}
	return paths
}
