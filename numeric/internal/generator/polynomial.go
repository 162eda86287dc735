package generator

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Term is Coefficient times the product of the state's components in Variables, counted from 0.
type Term struct {
	Coefficient algebra.Number
	Variables   []int
}

// Polynomial is a sum of terms.
type Polynomial []Term

// Coefficients define dX = b dt + σ dW by the Itô drift b, of degree 1, and a = σσᵀ, of degree 2.
type Coefficients struct {
	Drift []Polynomial
	Cov   [][]Polynomial
	Start []algebra.Number
}

// Parameters returns all numbers in c.
func (c Coefficients) Parameters() []algebra.Number {
	all := slices.Clone(c.Start)
	for _, p := range slices.Concat(c.Drift, slices.Concat(c.Cov...)) {
		for _, term := range p {
			all = append(all, term.Coefficient)
		}
	}
	return all
}

// IsConstant reports whether no coefficient depends on the state.
func (c Coefficients) IsConstant() bool { return len(c.active()) == 0 }

// active returns the components that some coefficient depends on. Only polynomials in these ever arise.
func (c Coefficients) active() []int {
	var active []int
	for _, p := range slices.Concat(c.Drift, slices.Concat(c.Cov...)) {
		for _, term := range p {
			if !term.Coefficient.IsZero() {
				active = append(active, term.Variables...)
			}
		}
	}
	slices.Sort(active)
	return slices.Compact(active)
}

// At returns the value of p at x.
func (p Polynomial) At(m *budget.Meter, x []algebra.Number) (sum algebra.Number) {
	for _, term := range p {
		product := term.Coefficient
		for _, i := range term.Variables {
			product = product.Mul(m, x[i])
		}
		sum = sum.Add(m, product)
	}
	return sum
}

// Compile returns p as a function of floats.
func (p Polynomial) Compile(m *budget.Meter) func(x []float64) float64 {
	coefficients := make([]float64, len(p))
	for k, term := range p {
		coefficients[k] = term.Coefficient.Float64(m)
	}
	return func(x []float64) (sum float64) {
		for k, product := range coefficients {
			for _, i := range p[k].Variables {
				product *= x[i]
			}
			sum += product
		}
		return sum
	}
}

// Shifted adds offset to the number of each variable.
func (p Polynomial) Shifted(offset int) Polynomial {
	shifted := make(Polynomial, len(p))
	for k, term := range p {
		shifted[k].Coefficient = term.Coefficient
		for _, i := range term.Variables {
			shifted[k].Variables = append(shifted[k].Variables, i+offset)
		}
	}
	return shifted
}

// Around returns p as a polynomial in x − centre, exactly, with like terms
// collected and their variables sorted. A nil centre is the origin.
func (p Polynomial) Around(m *budget.Meter, centre []algebra.Number) Polynomial {
	var result Polynomial
	var expand func(c algebra.Number, kept, rest []int)
	expand = func(c algebra.Number, kept, rest []int) {
		if len(rest) > 0 {
			expand(c, append(slices.Clip(kept), rest[0]), rest[1:])
			if centre != nil {
				expand(c.Mul(m, centre[rest[0]].Unrounded()), kept, rest[1:])
			}
		} else if k := slices.IndexFunc(result, func(t Term) bool { return slices.Equal(t.Variables, kept) }); k >= 0 {
			result[k].Coefficient = result[k].Coefficient.Add(m, c)
		} else {
			result = append(result, Term{c, kept})
		}
	}
	for _, term := range p {
		expand(term.Coefficient.Unrounded(), nil, slices.Sorted(slices.Values(term.Variables)))
	}
	return slices.DeleteFunc(result, func(t Term) bool { return t.Coefficient.IsZero() })
}

// centred returns the coefficients of X − X(0), which starts at the origin.
func (c Coefficients) centred(m *budget.Meter) Coefficients {
	result := Coefficients{Start: make([]algebra.Number, len(c.Start))}
	for i, drift := range c.Drift {
		row := make([]Polynomial, len(c.Start))
		for j, entry := range c.Cov[i] {
			row[j] = entry.Around(m, c.Start)
		}
		result.Drift, result.Cov = append(result.Drift, drift.Around(m, c.Start)), append(result.Cov, row)
	}
	return result
}

// Equal reports whether p = q.
func (p Polynomial) Equal(m *budget.Meter, q Polynomial) bool {
	difference := slices.Clone(p)
	for _, term := range q {
		difference = append(difference, Term{term.Coefficient.Neg(), term.Variables})
	}
	return len(difference.Around(m, nil)) == 0
}
