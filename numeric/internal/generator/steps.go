package generator

import (
	"slices"
	"sync/atomic"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// stepper follows a [stepPlan]. Its vectors hold the moments of all prefixes, end to end.
type stepper[T algebra.Scalar[T]] struct {
	solver[T]
	plan stepPlan
	// first is the place of the first moment of each factor that is a prefix.
	first []int
	// inflows[k] are the parts of the derivative of prefix number k.
	inflows [][]inflow[T]
	// tasks holds the numbers of the prefixes at which the share of a thread starts, and then their count.
	tasks []int
	// isFixedSize is set if the numbers hold no further memory, and so are also quick.
	isFixedSize bool
}

// inflow is the moments from some place on, applied to the columns of an operator.
type inflow[T algebra.Scalar[T]] struct {
	first    int
	operator operator[T]
}

// bySteps computes the moments of the prefixes, in a time that grows with the stiffness.
func (s solver[T]) bySteps(plan stepPlan) []T {
	m := s.m
	initial := s.initialMoments()
	if m.Stopped() {
		return nil
	}
	stepper, size := s.newStepper(plan)
	const vectors = 3
	if !m.Reserve(theSystem, vectors*scalarBytes*float64(size)) {
		return nil
	}
	total, term, next := make([]T, size), make([]T, size), make([]T, size)
	for column, x := range initial {
		s.store(&total[column], x)
	}
	for step := 0; step < plan.steps && !m.Stopped(); step++ {
		stepper.step(total, term, next)
	}
	values := make([]T, len(s.Words))
	for k, w := range s.Words {
		values[k] = total[stepper.first[s.index[w]]]
	}
	return values
}

// newStepper also returns the length of its vectors.
func (s solver[T]) newStepper(plan stepPlan) (result stepper[T], size int) {
	const bytesPerFactor, bytesPerInflow = 32, 64
	const momentsInTask = 512
	const usualInflows = 3 // by G, by the last letter, and by the last two
	if !s.m.Reserve(theSystem, bytesPerFactor*float64(len(s.factors))) {
		return result, 0
	}
	result = stepper[T]{solver: s, plan: plan, first: make([]int, len(s.factors)), inflows: make([][]inflow[T], len(plan.prefixes))}
	result.isFixedSize = s.bits > 0 && s.from(algebra.Int(1)).Bytes() == 0
	operators := slices.Clone(s.operators)
	operators[0] = s.shiftedGenerator(plan.shift)
	for number, k := range plan.prefixes {
		if size >= len(result.tasks)*momentsInTask {
			result.tasks = append(result.tasks, number)
		}
		result.first[k] = size
		columns := s.upTo[s.factors[k].degree]
		size += columns
		result.inflows[number] = make([]inflow[T], 0, usualInflows)
		for _, c := range s.factors[k].cuts {
			if op := s.factors[c.right].operator; op != noOperator && s.m.Reserve(theSystem, bytesPerInflow) {
				result.inflows[number] = append(result.inflows[number], inflow[T]{result.first[c.left], operators[op][:columns]})
			}
		}
	}
	result.tasks = append(result.tasks, len(plan.prefixes))
	return result, size
}

// shiftedGenerator returns G + shift.
func (s solver[T]) shiftedGenerator(shift float64) operator[T] {
	g := slices.Clone(s.operators[0])
	if shift == 0 {
		return g
	}
	value := s.from(algebra.FromFloat(shift))
	for column := range g {
		g[column] = append(slices.Clone(g[column]), entry[T]{column, value})
	}
	return merged(s.m, g)
}

// store overwrites a number, and books its growth.
func (s solver[T]) store(slot *T, x T) {
	if growth := x.Bytes() - (*slot).Bytes(); growth != 0 {
		s.m.Reserve(theSystem, float64(growth))
	}
	*slot = x
}

// step takes the moments in total one step further. The other two vectors are scratch space.
func (s *stepper[T]) step(total, term, next []T) {
	m := s.m
	for i := 0; i < len(total) && !m.Stopped(); i++ {
		s.store(&term[i], total[i])
	}
	length := s.Length.Quo(m, algebra.Int(int64(s.plan.steps)))
	for k := 1; k <= s.plan.terms; k++ {
		nonzero := s.addTerm(next, term, total, s.from(length.Quo(m, algebra.Int(int64(k)))))
		if !nonzero {
			break
		}
		term, next = next, term
	}
	if s.plan.shift == 0 {
		return
	}
	// The first moment is E 1, so the shift has made it exp(length·shift).
	undo := s.from(algebra.Int(1)).Quo(m, total[0])
	for i := 0; i < len(total) && !m.Stopped(); i++ {
		s.store(&total[i], total[i].Mul(m, undo))
	}
}

// addTerm sets next = factor·term ⊗ (L + shift), adds it to total, and reports whether it is not 0.
func (s *stepper[T]) addTerm(next, term, total []T, factor T) bool {
	var nonzero atomic.Bool
	parallel.Range(s.m, len(s.tasks)-1, 1, func(task int) {
		for number := s.tasks[task]; number < s.tasks[task+1]; number++ {
			if s.addTermOfPrefix(number, next, term, total, factor) && !nonzero.Load() {
				nonzero.Store(true)
			}
		}
	})
	return nonzero.Load()
}

// addTermOfPrefix is [stepper.addTerm] for the moments of one prefix.
func (s *stepper[T]) addTermOfPrefix(number int, next, term, total []T, factor T) (nonzero bool) {
	const pollEvery = 64
	m, inflows, first := s.m, s.inflows[number], s.first[s.plan.prefixes[number]]
	for column := range inflows[0].operator {
		place := first + column
		if (!s.isFixedSize || place%pollEvery == 0) && m.Stopped() {
			return false
		}
		x, sum := s.derivative(inflows, column, term), total[place]
		if !x.IsZero() {
			x = x.Mul(m, factor)
			sum, nonzero = sum.Add(m, x), true
		}
		if !s.isFixedSize {
			m.Reserve(theSystem, float64(x.Bytes()+sum.Bytes()-next[place].Bytes()-total[place].Bytes()))
		}
		next[place], total[place] = x, sum
	}
	return nonzero
}

// derivative returns that of one moment of a prefix.
func (s *stepper[T]) derivative(inflows []inflow[T], column int, moments []T) (sum T) {
	for _, in := range inflows {
		for _, e := range in.operator[column] {
			if x := moments[in.first+e.row]; !x.IsZero() {
				sum = sum.Add(s.m, e.value.Mul(s.m, x))
			}
		}
	}
	return sum
}
