package diagram

import (
	"sync"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// Request asks for coordinates on an interval of some length. H and Length must not be floats.
type Request struct {
	Meter     *budget.Meter
	H, Length algebra.Number
	Split     algebra.Split
	// Psi applies to classes; ordered words are always in standard coordinates.
	Psi   bool
	Words []algebra.Word
	Kinds []Kind
}

func (r *Request) longest() (length int) {
	for _, w := range r.Words {
		length = max(length, w.Len())
	}
	return length
}

func (r *Request) h() algebra.Number { return r.H.Add(r.Meter, r.H) }

// constant returns K = Γ(1 + h)²/Γ(1 + 2h), if any word has two edges, and otherwise 0.
func (r *Request) constant() algebra.Number {
	m, h := r.Meter, r.h()
	for i, w := range r.Words {
		if _, rough := r.Split.Bidegree(w); rough == 4 && r.Kinds[i] != Zero {
			top := h.Add(m, algebra.Int(1))
			root := top.ExactGamma(m)
			return root.Mul(m, root).Quo(m, top.Add(m, h).ExactGamma(m))
		}
	}
	return algebra.Number{}
}

// horizon returns the self-similar factor Length^(regular + mh).
func horizon[T algebra.Scalar[T]](r *Request, from func(algebra.Number) T) func(degree) T {
	m := r.Meter
	length := from(r.Length)
	perEdge := sync.OnceValue(func() T { return from(r.Length.ExactPow(m, r.h())) })
	return func(d degree) T {
		product := from(algebra.Int(1))
		for range d.regular {
			product = product.Mul(m, length)
		}
		for range d.edges {
			product = product.Mul(m, perEdge())
		}
		return product
	}
}

// Exact returns the coordinates as rationals or formulas.
func Exact(r *Request) []algebra.Number {
	m, h, one := r.Meter, r.h(), algebra.Int(1)
	same := func(x algebra.Number) algebra.Number { return x }
	scale, constant := horizon(r, same), r.constant()
	// The two parts of r + sK are kept apart, and r is brought to a common
	// denominator, so that the many sums in H are sums of polynomials.
	common := one
	if h.IsSymbolic() && !constant.IsZero() {
		common = h.Add(m, h).Sub(m, one)
		for j := range r.longest() {
			common = common.Mul(m, h.Add(m, algebra.Int(int64(j))))
		}
	}
	rational, multiple := newTable(m, same, h, common, algebra.Number{}), newTable(m, same, h, algebra.Number{}, one)
	values := sum(r, rational.value, func(d degree) algebra.Number { return rational.normaliser(d, scale(d)).Quo(m, common) })
	if !constant.IsZero() {
		others := sum(r, multiple.value, func(d degree) algebra.Number { return multiple.normaliser(d, scale(d)).Mul(m, constant) })
		parallel.Range(m, len(values), 16, func(i int) { values[i] = values[i].Add(m, others[i]) })
	}
	return values
}

// Rounded returns the coordinates in an arithmetic of that many bits.
func Rounded[V algebra.Scalar[V]](r *Request, bits uint, round func(precise.Big) V) []V {
	// The recurrence can lose a factor of 3 for each point, and a Big keeps three quarters of its bits.
	from := precise.BigOf(r.Meter, (bits+2*uint(r.longest())+32)*4/3)
	t := newTable(r.Meter, from, from(r.h()), from(algebra.Int(1)), from(r.constant()))
	scale := horizon(r, from)
	return sum(r, func(k key) V { return round(t.value(k)) }, func(d degree) V { return round(t.normaliser(d, scale(d))) })
}

// sum evaluates the words on all threads. It calls value and factor from one thread at a time.
func sum[V algebra.Scalar[V]](r *Request, value func(key) V, factor func(degree) V) []V {
	const chunk = 64
	m := r.Meter
	results := make([]V, len(r.Words))
	var lock sync.Mutex
	parallel.Each(m, (len(results)+chunk-1)/chunk, func() func(int) {
		valueOf, factorOf := cached(&lock, value), cached(&lock, factor)
		var e expansion
		return func(task int) {
			for i := task * chunk; i < min(len(results), (task+1)*chunk) && !m.Stopped(); i++ {
				if r.Kinds[i] == Zero {
					continue
				}
				e.expand(r, r.Words[i], r.Kinds[i])
				var total V
				for _, t := range e.terms {
					x := valueOf(t.key)
					if t.sign < 0 {
						x = x.Neg()
					}
					total = total.Add(m, x)
				}
				if scale := factorOf(e.degree); !total.IsZero() {
					results[i] = total.Mul(m, scale.From(m, e.weight)).Mul(m, scale)
					m.Reserve("these coordinates", float64(results[i].Bytes()))
				}
			}
		}
	})
	return results
}

// cached gives one thread its own memory of a function that must be called under a lock.
func cached[K key | degree, V any](lock *sync.Mutex, f func(K) V) func(K) V {
	memory := map[K]V{}
	return func(k K) V {
		v, ok := memory[k]
		if !ok {
			lock.Lock()
			defer lock.Unlock()
			v = f(k)
			memory[k] = v
		}
		return v
	}
}
