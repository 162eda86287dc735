package values

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/path"
)

// Path is a piecewise-linear path in compact storage. It acts as the list of its points.
// Exactly one of Exact and Float is set.
type Path struct {
	Exact *path.Path[algebra.Number]
	Float *path.Path[algebra.Float]
	// Names, if not nil, are those of the channels.
	Names []string
}

// Dim returns the number of channels.
func (p Path) Dim() int {
	if p.Float != nil {
		return p.Float.Dim()
	}
	return p.Exact.Dim()
}

// Len returns the number of points.
func (p Path) Len() int {
	if p.Float != nil {
		return p.Float.Len()
	}
	return p.Exact.Len()
}

// Coordinate returns a channel of a point.
func (p Path) Coordinate(point, channel int) algebra.Number {
	if p.Float != nil {
		return p.Float.At(point, channel).Number()
	}
	return p.Exact.At(point, channel)
}

// Point returns the channels of a point.
func (p Path) Point(i int) []eval.Value {
	channels := make([]eval.Value, p.Dim())
	for channel := range channels {
		channels[channel] = eval.NewNumber(p.Coordinate(i, channel))
	}
	return channels
}

// At returns a point: a list, or in one dimension a number.
func (p Path) At(i int) eval.Value {
	if p.Dim() == 1 {
		return p.Point(i)[0]
	}
	return eval.NewList(p.Point(i)...)
}

// Type returns "path".
func (Path) Type() string { return "path" }

// Bytes returns the memory that p holds, apart from that of large numbers.
func (p Path) Bytes() int {
	if p.Float != nil {
		return 8 * p.Len() * p.Dim()
	}
	return 24 * p.Len() * p.Dim()
}

func (p Path) String() string { return Text(p) }

// Text returns what a value writes.
func Text(v eval.Streamed) string {
	var b strings.Builder
	_ = v.WriteText(&b) // a Builder does not fail
	return b.String()
}

// WriteText writes the list of points.
func (p Path) WriteText(w io.Writer) error {
	open, shut := "[", "]"
	for i := range p.Len() {
		if _, err := io.WriteString(w, open+p.At(i).String()); err != nil {
			return err
		}
		open = ", "
	}
	if p.Len() == 1 {
		shut = ",]"
	}
	_, err := io.WriteString(w, shut)
	return err
}

// Floats returns the path in floats.
func (p Path) Floats(ctx context.Context) (path.Path[algebra.Float], error) {
	if p.Float != nil {
		return *p.Float, nil
	}
	return path.Build(ctx, p.Len(), p.Dim(), func(m *budget.Meter, point, channel int) algebra.Float {
		return algebra.Float(p.Exact.At(point, channel).Float64(m))
	})
}

// NewPath returns the path with these coordinates, in floats if any of them is one.
func NewPath(ctx context.Context, dim int, coords []algebra.Number) (Path, error) {
	exact, err := path.New(dim, coords)
	p := Path{Exact: &exact}
	for i := 0; err == nil && i < len(coords); i++ {
		if coords[i].IsFloat() {
			floats, err := p.Floats(ctx)
			return Path{Float: &floats}, err
		}
	}
	return p, err
}

// PathIn returns the conversion of a path, or of a list of points, to a Path.
func PathIn(c *eval.Call) func(eval.Value) (Path, error) {
	return func(v eval.Value) (Path, error) {
		if p, ok := v.(Path); ok {
			return p, nil
		}
		points, ok := v.(eval.List)
		switch {
		case !ok:
			return Path{}, eval.MismatchList("a path or a list of points", v)
		case points.Len() == 0:
			return Path{}, errors.New("a path needs at least one point")
		}
		var coords []algebra.Number
		dim := 0
		for i := range points.Len() {
			point, err := OneOrMany(eval.AsNumber)(points.At(i))
			if i == 0 {
				dim = len(point)
			}
			switch {
			case err != nil:
				return Path{}, fmt.Errorf("point %d: %w", i+1, err)
			case len(point) != dim:
				return Path{}, fmt.Errorf("point %d has %d coordinates, but point 1 has %d", i+1, len(point), dim)
			case !c.Meter().Reserve("this path", 48*float64(dim)):
				return Path{}, c.Err()
			}
			coords = append(coords, point...)
		}
		return NewPath(c.Context(), dim, coords)
	}
}

// IsBatch reports whether v is a list of paths, not of points.
func IsBatch(v eval.Value) bool {
	list, ok := v.(eval.List)
	if !ok || list.Len() == 0 {
		return false
	}
	switch first := list.At(0).(type) {
	case Path:
		return true
	case eval.List:
		return first.Len() > 0 && first.At(0).Type() == "list"
	}
	return false
}
