package datafile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Series is one path.
type Series struct {
	// Label is the path's value in the column [Options.By], or its position from
	// 1 in a batch. It is empty when the file is a single path.
	Label string
	// Dim is the number of channels.
	Dim int
	// Values holds the points one after another. All values are finite.
	Values []float64
	// Text is filled under [Options.Exact]. It holds each value without rounding,
	// as an integer, a fraction or a decimal that big.Rat.SetString reads, with
	// an exponent of at most 1000 in size.
	Text []string
}

// Data is the content of a file: at least one path, each with at least one point.
type Data struct {
	// Names has the name of each channel, or is nil if the file has no header.
	Names []string
	Paths []Series
	// Notes lists decisions that the user should see as warnings.
	Notes []string
}

var errNoPoints = errors.New("the file holds no points")

// Read parses content as .npy if it starts with that format's magic bytes, and
// as delimited text otherwise. Errors and notes start with name. The memory
// limit and the cancellation of ctx apply.
func Read(ctx context.Context, name string, content []byte, opts Options) (Data, error) {
	meter := budget.Start(ctx)
	defer meter.Release()

	data, err := readAnyFormat(meter, name, content, opts)
	// A stage that was stopped sees a cut-off file, so its own verdict is void.
	if stopped := meter.Err(); stopped != nil {
		err = stopped
	}
	if err != nil {
		return Data{}, fmt.Errorf("%s: %w", name, err)
	}
	for i, note := range data.Notes {
		data.Notes[i] = name + ": " + note
	}
	return data, nil
}

func readAnyFormat(meter *budget.Meter, name string, content []byte, opts Options) (Data, error) {
	if err := opts.validate(); err != nil {
		return Data{}, err
	}
	if bytes.HasPrefix(content, []byte(npyMagic)) {
		return readNPY(meter, content, opts)
	}
	if format := foreignFormat(content); format != "" {
		return Data{}, fmt.Errorf("this is %s; save the data as CSV or .npy", format)
	}
	data, err := readDelimited(meter, content, opts)
	if err != nil && strings.EqualFold(path.Ext(name), ".npy") {
		err = fmt.Errorf("the file does not start like a .npy file, and as text: %w", err)
	}
	return data, err
}

// foreignFormat names the binary formats that users mistake for ours.
func foreignFormat(content []byte) string {
	for _, format := range []struct{ magic, name string }{
		{"PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz"},
		{"\xd0\xcf\x11\xe0", "an Excel workbook"},
		{"\x1f\x8b", "a gzip archive"},
		{"\x89HDF", "an HDF5 file"},
		{"PAR1\x15", "a Parquet file"},
		{"MATLAB 5.0 MAT-file", "a MATLAB file"},
	} {
		if bytes.HasPrefix(content, []byte(format.magic)) {
			return format.name
		}
	}
	return ""
}
