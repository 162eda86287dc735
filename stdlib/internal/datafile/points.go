package datafile

import (
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Sizes in bytes, for reservations.
const (
	wordBytes   = 8
	stringBytes = 16
	seriesBytes = 72
	// pathBytes covers a Series and its entries in the tables of labels.
	pathBytes = 256
	// textBatch is how much text is kept between two reservations.
	textBatch = 1 << 16
)

// points collects values in the order of the file and then deals them to paths.
type points struct {
	meter  *budget.Meter
	dim    int
	values []float64
	text   []string // nil unless exact
	// unreserved counts the bytes of text kept since the last reservation.
	unreserved int

	pathOfRow []int // nil unless rows are grouped
	labels    []string
	pathIndex map[string]int
}

// newPoints makes room for at most rows points, so that no slice is ever copied
// to grow, which could not be cancelled.
func newPoints(meter *budget.Meter, rows, dim int, opts Options) (*points, error) {
	p := &points{meter: meter, dim: dim}
	rowBytes := float64(dim) * wordBytes
	if opts.Exact {
		rowBytes += float64(dim) * stringBytes
	}
	if opts.By != nil {
		rowBytes = 2*rowBytes + wordBytes
	}
	if !meter.Reserve("the table of points", float64(rows)*rowBytes) {
		return nil, meter.Err()
	}
	p.values = make([]float64, 0, rows*dim)
	if opts.Exact {
		p.text = make([]string, 0, rows*dim)
	}
	if opts.By != nil {
		p.pathOfRow = make([]int, 0, rows)
		p.pathIndex = map[string]int{}
	}
	return p, nil
}

func (p *points) exact() bool { return p.text != nil }

// add appends one value. Its text is kept only for exact points.
func (p *points) add(value float64, text string) {
	p.values = append(p.values, value)
	if p.exact() {
		p.text = append(p.text, text)
		p.unreserved += len(text)
		if p.unreserved > textBatch {
			p.meter.Reserve("the table of exact points", float64(p.unreserved))
			p.unreserved = 0
		}
	}
}

// assign puts the next row in the path with the given label.
func (p *points) assign(label string) (path int, isNew bool) {
	path, known := p.pathIndex[label]
	if !known {
		p.meter.Reserve("the list of paths", float64(pathBytes+2*len(label)))
		path, label = len(p.labels), strings.Clone(label)
		p.labels = append(p.labels, label)
		p.pathIndex[label] = path
	}
	p.pathOfRow = append(p.pathOfRow, path)
	return path, !known
}

// paths returns the result, which is void if the meter has stopped.
func (p *points) paths() []Series {
	if p.pathOfRow == nil {
		return []Series{p.series("", 0, len(p.values))}
	}
	// A counting sort, which keeps the order of the rows of each path.
	next := make([]int, len(p.labels))
	for _, path := range p.pathOfRow {
		if p.meter.Stopped() {
			return nil
		}
		next[path] += p.dim
	}
	sorted := points{dim: p.dim, values: make([]float64, len(p.values))}
	if p.exact() {
		sorted.text = make([]string, len(p.text))
	}
	paths := make([]Series, len(p.labels))
	for path, start := 0, 0; path < len(paths) && !p.meter.Stopped(); path++ {
		paths[path] = sorted.series(p.labels[path], start, start+next[path])
		next[path], start = start, start+next[path]
	}
	for row, path := range p.pathOfRow {
		if p.meter.Stopped() {
			return nil
		}
		from, to := row*p.dim, (row+1)*p.dim
		copy(sorted.values[next[path]:], p.values[from:to])
		if p.exact() {
			copy(sorted.text[next[path]:], p.text[from:to])
		}
		next[path] += p.dim
	}
	return paths
}

// series caps its slices, so that appending to one path cannot change the next.
func (p *points) series(label string, from, to int) Series {
	series := Series{Label: label, Dim: p.dim, Values: p.values[from:to:to]}
	if p.exact() {
		series.Text = p.text[from:to:to]
	}
	return series
}
