package control

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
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
		return newProblem(m, newForm(m, terms, o.Split), n, o.Split).minimizeFor(m, x, o)
	})
}

// Minimize is [Minimize] for the terms of a form.
func (f Form) Minimize(ctx context.Context, n int, x process.Process, o expected.Options) (Solution, error) {
	return budget.Run(ctx, func(m *budget.Meter) Solution { return newProblem(m, f, n, o.Split).minimizeFor(m, x, o) })
}

func (p *problem) minimizeFor(m *budget.Meter, x process.Process, o expected.Options) Solution {
	if o.Tol == 0 {
		o.Tol = 1e-13 // each digit of the data buys rank
	}
	return p.minimize(m, func(bits uint) data {
		moments, closed, report, err := expected.Coordinates(m.Context(), p.words, p.symmetric, x, o, bits)
		m.Fail(err)
		return data{moments, closed, report}
	})
}

// Moments returns the coordinates of some words, or classes. They are exact if errs is nil, and otherwise have those errors.
type Moments func(words []algebra.Word, symmetric bool) (values []algebra.Number, errs []float64, err error)

// MinimizeGiven is [Minimize] for an expected signature that is known already.
func MinimizeGiven(ctx context.Context, n int, terms []Term, split algebra.Split, given Moments) (Solution, error) {
	return budget.Run(ctx, func(m *budget.Meter) Solution {
		return newProblem(m, newForm(m, terms, split), n, split).minimizeGiven(m, given)
	})
}

// MinimizeGiven is [MinimizeGiven] for the terms of a form.
func (f Form) MinimizeGiven(ctx context.Context, n int, split algebra.Split, given Moments) (Solution, error) {
	return budget.Run(ctx, func(m *budget.Meter) Solution { return newProblem(m, f, n, split).minimizeGiven(m, given) })
}

func (p *problem) minimizeGiven(m *budget.Meter, given Moments) Solution {
	if m.Stopped() {
		return Solution{}
	}
	values, errs, err := given(p.words, p.symmetric)
	m.Fail(err)
	if len(values) != len(p.words) || errs != nil && len(errs) != len(values) {
		m.Fail(errors.New("there must be one moment, and one error or none, for each word"))
	}
	return p.minimize(m, func(bits uint) data { return givenData(m, values, errs, bits) })
}

// data are the moments of the words of a form. If closed is set, they have as many bits as were asked for.
type data struct {
	moments []expected.Coordinate
	closed  bool
	report  expected.Report
}

func givenData(m *budget.Meter, values []algebra.Number, errs []float64, bits uint) data {
	d := data{closed: errs == nil}
	for k := 0; k < len(values) && !m.Stopped(); k++ {
		value := values[k].BigFloat(m, bits+guardBits)
		radius := new(big.Float).SetMantExp(value, -int(bits))
		if errs != nil {
			radius.SetFloat64(errs[k])
		}
		d.moments = append(d.moments, expected.Coordinate{Value: value, Error: radius.Abs(radius)})
	}
	return d
}

// minimize doubles the precision until the minimum settles, if the data can follow.
func (p *problem) minimize(m *budget.Meter, dataAt func(bits uint) data) Solution {
	const (
		quickDegree         = 15 // about the highest at which double-double is enough
		leastBits, mostBits = 128, 1 << 13
		bitsPerDegree       = 6
		lastDigits          = 0x1p-51
	)
	bits := leastBits + bitsPerDegree*uint(p.degree)
	if p.degree <= quickDegree {
		bits = expected.QuickBits
	}
	for previousRank := -1; !m.Stopped(); bits *= 2 {
		d := dataAt(bits)
		if m.Stopped() {
			break
		}
		held := m.Held()
		s, size := p.pair(m, d, bits).solve(m)
		m.ReleaseTo(held)
		s.Report = d.report
		if !d.closed || p.inexact {
			return s.withCaveats(size)
		}
		// A rank that doubled precision does not raise is the true rank.
		isFullRank := s.Rank == p.n || s.Rank == previousRank
		if isFullRank && s.Error <= lastDigits*math.Abs(s.Value)+vanishing*size {
			return s
		}
		previousRank = s.Rank
		if bits > mostBits {
			m.Fail(errors.New("the value does not settle as the precision rises"))
		}
	}
	return Solution{}
}

// withCaveats warns of what float data have cost. Size is that of the terms of the cost without control.
func (s Solution) withCaveats(size float64) Solution {
	const ofValue, ofSize = 1e-9, 1e-12
	var caveats []string
	if s.Warning != "" {
		caveats = append(caveats, s.Warning)
	}
	if s.Rank < len(s.X) {
		caveats = append(caveats, fmt.Sprintf("the data resolve %d of the %d directions, so the value may lie above the minimum", s.Rank, len(s.X)))
	}
	if s.Error > ofValue*math.Abs(s.Value)+ofSize*size {
		caveats = append(caveats, fmt.Sprintf("the errors of the data may move the value by %.1e", s.Error))
	}
	s.Warning = strings.Join(caveats, "; ")
	return s
}
