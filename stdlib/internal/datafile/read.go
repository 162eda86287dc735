package datafile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/charset"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/notation"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/npy"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/sheet"
)

// Series is one path.
type Series struct {
	// Label is the path's label in the file, or else its position from 1 in a batch.
	// It is empty when the file is a single path.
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

// LabelAsNumber returns nil unless the label is a plain number. One with leading zeros, such as 007, is a code.
func (s Series) LabelAsNumber() *big.Rat {
	digits := strings.TrimLeft(s.Label, "+-")
	isCode := notation.LeadingDigits(digits) > 1 && digits[0] == '0'
	if s.Label == "" || isCode || notation.StandardNumber(s.Label, '.') != s.Label {
		return nil
	}
	if _, err := notation.NearestFloat(s.Label); err != nil {
		return nil
	}
	number, _ := new(big.Rat).SetString(s.Label)
	return number
}

// Data is the content of a file: at least one path, each with at least one point.
type Data struct {
	// Names has the name of each channel, or is nil if the file has no header.
	Names []string
	Paths []Series
	// Notes lists decisions that the user should see as warnings.
	Notes []string
}

// IsBatch reports whether the file holds a list of paths, which may have only one.
func (d Data) IsBatch() bool { return d.Paths[0].Label != "" }

var (
	errNoPoints = sheet.ErrNoPoints
	errNoLabels = errors.New("labels=true needs labels: a column named with by=, the first column under rows=true, or the classes of a .ts file")
)

// reading is what all stages of one call of [Read] share.
type reading struct {
	meter *budget.Meter
	opts  Options
	notes *message.Notebook
}

// Read tells the format from the content. Errors and notes start with name.
// The memory limit and the cancellation of ctx apply.
func Read(ctx context.Context, name string, content []byte, opts Options) (Data, error) {
	r := reading{budget.Start(ctx), opts, &message.Notebook{}}
	defer r.meter.Release()

	var data Data
	points, err := r.anyFormat(name, content)
	if err == nil && !r.meter.Stopped() {
		data, err = points.finish()
	}
	// A stage that was stopped sees a cut-off file, so its own verdict is void.
	if stopped := r.meter.Err(); stopped != nil {
		err = stopped
	}
	if err != nil {
		return Data{}, fmt.Errorf("%s: %w", name, err)
	}
	for _, note := range r.notes.Notes {
		data.Notes = append(data.Notes, name+": "+note)
	}
	return data, nil
}

func (r reading) anyFormat(name string, content []byte) (*table, error) {
	if err := r.opts.validate(); err != nil {
		return nil, err
	}
	if err := refuseBinary(content); err != nil {
		return nil, err
	}
	switch {
	case isZip(content):
		return r.npz(content)
	case r.opts.Name != "":
		return nil, errors.New("name= picks an array of a .npz file, and this is none")
	case bytes.HasPrefix(content, []byte(npy.Magic)):
		return r.npy(content)
	}
	points, err := r.anyText(content)
	if ending := strings.ToLower(filepath.Ext(name)); err != nil && (ending == ".npy" || ending == ".npz") {
		err = fmt.Errorf("the file does not start like a %s file, and as text: %w", ending, err)
	}
	return points, err
}

func (r reading) anyText(content []byte) (*table, error) {
	text, lines, err := charset.Decode(r.meter, content, r.opts.Encoding, r.notes)
	if err != nil {
		return nil, err
	}
	if r.opts.Skip != nil && *r.opts.Skip > 0 { // whatever the first lines declare is skipped
		return r.delimited(text, lines)
	}
	switch tag := firstTag(r.meter, text); {
	case tag == "@relation":
		return nil, refuseARFF(r.meter, text)
	case isTSTag(tag):
		return r.ts(text)
	}
	return r.delimited(text, lines)
}
