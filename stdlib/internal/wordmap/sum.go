package wordmap

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

type poly = algebra.Poly[algebra.Number]

// polyBytes is the memory of a polynomial apart from its terms.
const polyBytes = 64

func book(m *budget.Meter, p poly) { m.Reserve("this polynomial", float64(polyBytes+p.Bytes())) }

func release(m *budget.Meter, p poly) { m.ReleaseTo(m.Held() - int64(polyBytes+p.Bytes())) }

func oneLetter(l algebra.Letter) poly { return algebra.Monomial(algebra.Int(1), algebra.NewWord(l)) }

func constant(c algebra.Number) poly { return algebra.Monomial(c, algebra.Word{}) }

// sum adds up polynomials. It holds them back until they outweigh the total so far, so that n of them cost n log n.
type sum struct {
	m *budget.Meter
	// parts are booked. After a merge the first is the total, of totalBytes.
	parts                    []poly
	totalBytes, pendingBytes int
}

func (s *sum) add(p poly) {
	const leastToMerge = 1 << 16
	if p.IsZero() {
		return
	}
	book(s.m, p)
	s.parts = append(s.parts, p)
	s.pendingBytes += polyBytes + p.Bytes()
	if s.pendingBytes > s.totalBytes+leastToMerge {
		total := s.total()
		s.parts = append(s.parts, total)
		s.totalBytes = total.Bytes()
	}
}

// addProduct adds the concatenation of p and q.
func (s *sum) addProduct(p, q poly) {
	if p.IsZero() || q.IsZero() {
		return
	}
	product, err := p.Concat(s.m.Context(), q)
	s.m.Fail(err)
	s.add(product)
}

// total empties the sum, and returns its value, which stays booked.
func (s *sum) total() poly {
	total, err := algebra.Sum(s.m.Context(), s.parts...)
	s.m.Fail(err)
	for _, part := range s.parts {
		release(s.m, part)
	}
	*s = sum{m: s.m}
	book(s.m, total)
	return total
}
