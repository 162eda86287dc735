package control

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/expected"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Term is Weight·x[I]·x[J]·⟨Poly, expected signature⟩. The unknowns are x[1] to x[n], and x[0] is 1.
type Term struct {
	I, J   int
	Weight algebra.Number
	Poly   algebra.Poly[algebra.Number]
}

// Solution is the minimum of a cost.
type Solution struct {
	// Value is the least cost, and Error an estimate of its error.
	Value, Error float64
	// X holds the unknowns, from x[1] at index 0. Those that the cost does not determine are 0.
	X []float64
	// Rank is the number of directions that the data could resolve.
	Rank int
	expected.Report
}

// ErrUnbounded reports that a cost has no minimum.
var ErrUnbounded = errors.New("the cost is unbounded below, so it has no minimum")

// Minimize minimises the sum of terms over n unknowns.
//
// The system is Hilbert-like. Where closed forms exist it is solved in as many
// bits as it takes. Otherwise directions that are lost in the error of the data
// are left out, which can only raise the value, and Rank says how many remain.
func Minimize(ctx context.Context, n int, terms []Term, x process.Process, o expected.Options) (Solution, error) {
	return budget.Run(ctx, func(m *budget.Meter) Solution {
		form := indexTerms(m, n, terms, o.Split)
		if o.Tol == 0 {
			o.Tol = 1e-13 // each digit of the data buys rank
		}
		const quickDegree = 15 // about the highest at which double-double is enough
		previousRank, bits := -1, 128+6*uint(form.degree)
		if form.degree <= quickDegree {
			bits = expected.QuickBits
		}
		for ; !m.Stopped(); bits *= 2 {
			moments, closed, report, err := expected.Coordinates(m.Context(), form.words, form.symmetric, x, o, bits)
			if m.Fail(err); m.Stopped() {
				break
			}
			held := m.Held()
			s := form.pair(m, moments, bits, closed).solve(m)
			m.ReleaseTo(held)
			s.Report = report
			if !closed || form.inexact {
				return s.withCaveats()
			}
			// A rank that doubled precision does not raise is the true rank.
			if (s.Rank == n || s.Rank == previousRank) && s.Error <= 0x1p-51*math.Abs(s.Value)+1e-30 {
				return s
			}
			if previousRank = s.Rank; bits > 1<<13 {
				m.Fail(errors.New("the value does not settle as the precision rises"))
			}
		}
		return Solution{}
	})
}

// withCaveats warns of what float data have cost.
func (s Solution) withCaveats() Solution {
	caveats := slices.DeleteFunc([]string{s.Warning}, func(text string) bool { return text == "" })
	if s.Rank < len(s.X) {
		caveats = append(caveats, fmt.Sprintf("the data resolve %d of the %d directions, so the value may lie above the minimum", s.Rank, len(s.X)))
	}
	if s.Error > 1e-9*math.Abs(s.Value)+1e-12 {
		caveats = append(caveats, fmt.Sprintf("the errors of the data may move the value by %.1e", s.Error))
	}
	s.Warning = strings.Join(caveats, "; ")
	return s
}
