package generator

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Request asks for standard coordinates of the expected signature of (t, X) on [Start, Start + Length].
type Request struct {
	Coefficients  Coefficients
	Start, Length algebra.Number
	Words         []algebra.Word
	Split         algebra.Split
	Symmetric     bool
	// Channel returns the component of X that a rough letter stands for.
	Channel func(algebra.Letter) int
}

// System is the linear system for the operators M_w(t) p = E[⟨w, Sig up to t⟩ p(X_t) | X_0 = ·].
// As a series in words M(t) = exp(tL), where in the Stratonovich sense
//
//	L_∅ = G,   L_i p = b_i p + Σ a_ij ∂_j p,   L_ji p = ½ a_ji p,
//
// and the time letter has b = 1 and a = 0. The Markov property gives M(2t) = M(t) ⊗ M(t),
// so a Taylor step and some squarings reach any time, however stiff G is.
type System struct {
	Request
	*basis
	factors   []factor // closed under cuts; the first is the empty word
	index     map[algebra.Word]int
	operators []operator[algebra.Number] // the distinct L; the first is G
}

// factor is a word that occurs inside a requested one.
type factor struct {
	word  algebra.Word
	rough int
	// degree is the highest degree of polynomial that M_w is applied to. Each rough letter may raise it by one.
	degree int
	cuts   [][2]int
	// operator is the index of L_w, or −1.
	operator int
}

// NewSystem collects the factors of the requested words.
func NewSystem(m *budget.Meter, r Request) *System {
	s := &System{Request: r, index: map[algebra.Word]int{}}
	s.Coefficients = r.Coefficients.centred(m)
	s.Start, s.Length = r.Start.Unrounded(), r.Length.Unrounded()
	s.add(m, algebra.Word{})
	for _, w := range r.Words {
		s.add(m, w)
	}
	for k := len(s.factors) - 1; k >= 0 && !m.Stopped(); k-- {
		degree := s.factors[k].degree
		for _, cut := range s.factors[k].cuts {
			left, right := &s.factors[cut[0]], &s.factors[cut[1]]
			left.degree, right.degree = max(left.degree, degree+right.rough), max(right.degree, degree)
		}
	}
	if m.Stopped() {
		s.basis = newBasis(m, nil, 0)
		return s
	}
	active := s.Coefficients.active()
	s.basis = newBasis(m, active, s.factors[0].degree)
	for k := range s.factors {
		if f := &s.factors[k]; f.word.Len() == 0 {
			s.operators = append(s.operators, s.generator(s.Coefficients, active))
		} else if summands := s.summands(f.word, active); summands != nil && !m.Stopped() {
			f.operator, s.operators = len(s.operators), append(s.operators, s.operator(summands...))
		} else {
			f.operator = -1
		}
	}
	return s
}

// add returns the index of w, which comes after those of all its proper factors.
func (s *System) add(m *budget.Meter, w algebra.Word) int {
	if k, ok := s.index[w]; ok || !m.Reserve(what, float64(200+40*w.Len())) {
		return k
	}
	_, rough := s.Split.Bidegree(w)
	var cuts [][2]int
	for u, v := range s.Split.Cuts(w, s.Symmetric) {
		if u.Len() > 0 && v.Len() > 0 {
			cuts = append(cuts, [2]int{s.add(m, u), s.add(m, v)})
		}
		if m.Stopped() {
			return 0
		}
	}
	k := len(s.factors)
	if cuts = append(cuts, [2]int{k, 0}); k > 0 {
		cuts = append(cuts, [2]int{0, k})
	}
	s.index[w], s.factors = k, append(s.factors, factor{word: w, rough: rough, cuts: cuts})
	return k
}

// summands returns L_w for a word that is not empty, or nil if it is 0.
func (s *System) summands(w algebra.Word, active []int) []summand {
	one := algebra.Int(1)
	switch regular, rough := s.Split.Bidegree(w); {
	case regular == 1 && rough == 0:
		return []summand{{weight: one, factor: Polynomial{{Coefficient: one}}}}
	case regular == 0 && rough == 1:
		i := s.Channel(w.At(0))
		summands := []summand{{weight: one, factor: s.Coefficients.Drift[i]}}
		for _, j := range active {
			summands = append(summands, summand{one, s.Coefficients.Cov[i][j], []int{j}})
		}
		return summands
	case regular == 0 && rough == 2:
		i, j := s.Channel(w.At(0)), s.Channel(w.At(1))
		if s.Symmetric && i != j { // the class has two words
			return []summand{{weight: one, factor: s.Coefficients.Cov[i][j]}}
		}
		return []summand{{weight: algebra.Frac(1, 2), factor: s.Coefficients.Cov[i][j]}}
	}
	return nil
}

// Squarings returns the number that the longer of the two times takes. Each may cost a bit of precision.
func (s *System) Squarings() int {
	if s.m.Stopped() {
		return 0
	}
	return s.halvings(s.operators[0], max(s.Start.Float64(s.m), s.Length.Float64(s.m)))
}
