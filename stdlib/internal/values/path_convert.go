package values

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
)

// PathIn returns the conversion of a path, or of a list of points, to a Path.
func PathIn(c *eval.Call) func(eval.Value) (Path, error) {
	return func(v eval.Value) (Path, error) {
		switch v := v.(type) {
		case Path:
			return v, nil
		case eval.List:
			return pathThrough(c, v)
		}
		return Path{}, eval.MismatchList("a path or a list of points", v)
	}
}

func pathThrough(c *eval.Call, points eval.List) (Path, error) {
	if points.Len() == 0 {
		return Path{}, errors.New("a path needs at least one point")
	}
	var coords []algebra.Number
	dim := 0
	for i := range points.Len() {
		point, err := OneOrMany(eval.AsNumber)(points.At(i))
		if err != nil {
			return Path{}, fmt.Errorf("point %d: %w", i+1, err)
		}
		if i == 0 {
			dim = len(point)
		}
		if len(point) != dim {
			return Path{}, fmt.Errorf("point %d has %d coordinates, but point 1 has %d", i+1, len(point), dim)
		}
		const copies = 2 // while the slice grows, the old one is alive too
		if !c.Meter().Reserve("this path", copies*NumberBytes*float64(dim)) {
			return Path{}, c.Err()
		}
		coords = append(coords, point...)
	}
	return NewPath(c.Context(), dim, coords)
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
		return first.Len() > 0 && isPoint(first.At(0))
	}
	return false
}

// isPoint reports whether v is a sequence, and not one of rows.
func isPoint(v eval.Value) bool {
	_, err := eval.AsSequence(v)
	_, hasRows := v.(eval.Tabular)
	return err == nil && !hasRows
}
