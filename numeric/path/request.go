package path

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
)

// Form is what becomes of each signature.
type Form int

// The forms. The logarithm comes expanded into words, and in the Lyndon basis; LogHall adds the Hall basis.
const (
	Standard Form = iota
	Psi
	Log
	LogHall
)

// Request says which signatures [Compute] takes of each path. Without Stream or Window it takes that of the whole path.
type Request struct {
	// Shape must have the dimension of the paths. Its split is that of Ψ too.
	Shape algebra.Shape
	Form  Form
	// Stream asks for the signature up to each point.
	Stream bool
	// Window, if not 0, asks for the signature of each run of so many points.
	Window int
	// Step is the distance, in points, between the ends of successive streamed signatures or windows. 0 stands for 1.
	Step int
	// Plans, if not nil, spares the planning of a request like the last.
	Plans *Plans
}

func (r Request) step() int { return max(1, r.Step) }

// count returns the number of results for a path of so many points.
func (r Request) count(points int) int {
	switch {
	case r.Stream:
		return (points-1)/r.step() + 1
	case r.Window > 0:
		return (points-r.Window)/r.step() + 1
	}
	return 1
}

// check returns an error unless r makes sense for these paths.
func check[T algebra.Scalar[T]](r Request, paths []Path[T]) error {
	switch {
	case r.Form < Standard || r.Form > LogHall:
		return fmt.Errorf("there is no form %d", r.Form)
	case r.Window < 0 || r.Step < 0:
		return errors.New("a window or a step cannot be negative")
	case r.Stream && r.Window > 0:
		return errors.New("a stream and a window cannot be had together")
	}
	for i, p := range paths {
		if p.dim != r.Shape.Dim {
			return fmt.Errorf("the points of path %d have %d channels, not %d", i+1, p.dim, r.Shape.Dim)
		}
		if len(p.coords)/p.dim < r.Window {
			return fmt.Errorf("a window of %d points does not fit into path %d, which has %d", r.Window, i+1, p.Len())
		}
	}
	return nil
}
