package quadrature

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// Problem asks for Ψ-coordinates of classes on [Start, Start + Length].
type Problem struct {
	Model         model.Model
	Augmentation  Augmentation
	Alphabet      model.Alphabet
	Start, Length float64
	Words         []algebra.Word
	// ForceSobol uses scrambled Sobol points in every dimension.
	ForceSobol bool
	// MaxPoints bounds the Sobol points, over all replicates.
	MaxPoints int
	Seed      uint64
	Progress  func(task string, done float64)
}

// Integrator holds the integrals of a problem, so that they can be refined further.
type Integrator struct {
	Problem
	m      *budget.Meter
	groups []*group // by dimension
	// Values and Errors are in the order of Words.
	Values, Errors []float64
}

// group holds the words with one number of occupied time points.
type group struct {
	*Integrator
	dim        int
	integrals  []integral
	patterns   []model.Pattern
	labels     labels
	evaluators func() model.Evaluator
	// cancellation is, for each pattern, how much larger the terms of its correlator are than their sum.
	cancellation []float64
	nested       *nested
	sobol        *replicates
	spent        bool // whether it can be refined no further
}

// integral is one word: ∫ correlator × ∏ weights, with one segment before each occupied point and one after the last.
type integral struct {
	word     int
	degree   [2]int
	pattern  int
	segments []segment
	factor   float64
}

// segment is the weight ⟨label, Sig(A) over a gap⟩ times the rate of a channel of A at its end, or −1 for none.
type segment struct {
	label, channel int
}

const what = "this quadrature"

// maxNestedDim is the highest dimension for nested rules.
const maxNestedDim = 5

// New sorts the words into groups.
func New(m *budget.Meter, p Problem) *Integrator {
	in := &Integrator{Problem: p, m: m, Values: make([]float64, len(p.Words)), Errors: make([]float64, len(p.Words))}
	groups, patterns := map[int]*group{}, map[string]int{}
	for i, w := range p.Words {
		blocks, regular := p.Alphabet.Split.Decompose(w)
		occupied := slices.DeleteFunc(slices.Clone(blocks[:regular.Len()]), func(b algebra.Word) bool { return b.Len() == 0 })
		if !m.Reserve(what, float64(400+100*len(occupied))) {
			return in
		}
		g := groups[len(occupied)]
		if g == nil {
			g = &group{Integrator: in, dim: len(occupied), labels: newLabels()}
			groups[g.dim] = g
		}
		item, start := integral{word: i, degree: [2]int{regular.Len(), w.Len() - regular.Len()}, factor: 1}, 0
		for j := range regular.Len() {
			if blocks[j].Len() > 0 {
				item.segments = append(item.segments, segment{g.labels.add(regular.Slice(start, j)), p.Alphabet.Channel(regular.At(j))})
				start = j + 1
			}
		}
		item.segments = append(item.segments, segment{g.labels.add(regular.Slice(start, regular.Len())), -1})
		var pattern model.Pattern
		for _, block := range append(occupied, blocks[regular.Len()]) {
			powers, factorials := p.Alphabet.Powers(block)
			pattern, item.factor = append(pattern, powers), item.factor/factorials
		}
		key := fmt.Sprint(pattern)
		if _, ok := patterns[key]; !ok {
			patterns[key], g.patterns = len(g.patterns), append(g.patterns, pattern)
		}
		item.pattern = patterns[key]
		g.integrals = append(g.integrals, item)
	}
	for _, dim := range slices.Sorted(maps.Keys(groups)) {
		g := groups[dim]
		g.labels.prepare(m, p)
		m.Reserve(what, model.RowBytes(m, 2*len(g.patterns)+3*len(g.labels.words)+4*dim))
		g.planCorrelators()
		in.groups = append(in.groups, g)
	}
	return in
}

// planCorrelators also measures their cancellation, at times that crowd early, evenly and late.
func (g *group) planCorrelators() {
	if g.m.Stopped() {
		return
	}
	query := model.Query{Start: g.Start, Length: g.Length, Patterns: g.patterns}
	g.evaluators = g.Model.Correlators(g.m, query)
	query.Magnitudes = true
	magnitudes := g.Model.Correlators(g.m, query)
	if g.m.Stopped() {
		return
	}
	batch, values, sizes := model.NewBatch(g.dim+1), model.Rows(len(g.patterns)), model.Rows(len(g.patterns))
	batch.N = 3
	for n, skew := range []float64{2, 1, 0.5} {
		for j, before := 0, 0.0; j <= g.dim; j++ {
			time := g.Length * math.Pow(float64(j+1)/float64(g.dim+1), skew)
			batch.Time[j][n], batch.Gap[j][n], before = time, time-before, time
		}
	}
	g.evaluators()(batch, values)
	magnitudes()(batch, sizes)
	for p := range values {
		value, size := floats.Norm(values[p][:batch.N], 1), floats.Norm(sizes[p][:batch.N], 1)
		g.cancellation = append(g.cancellation, max(1, size/max(value, size*0x1p-52, math.SmallestNonzeroFloat64)))
	}
}

// Methods names the kinds of rule in use.
func (in *Integrator) Methods() (names []string) {
	for _, g := range in.groups {
		if g.sobol != nil || in.ForceSobol {
			names = append(names, "scrambled Sobol points")
		} else {
			names = append(names, "quadrature")
		}
	}
	return names
}

// Refine works until each error is within tol of the largest value of its mixed
// degree, or until the work allowed is spent.
func (in *Integrator) Refine(tol float64) {
	for _, g := range in.groups {
		for !in.m.Stopped() && !g.spent && !g.within(tol) {
			g.refine()
		}
	}
	if slices.ContainsFunc(in.Values, func(x float64) bool { return x-x != 0 }) {
		in.m.Fail(errors.New("the integrand is not finite: it is NaN, or beyond the range of floats"))
	}
}

func (g *group) within(tol float64) bool {
	if g.nested == nil && g.sobol == nil {
		return false
	}
	largest := map[[2]int]float64{}
	for _, other := range g.groups {
		for _, item := range other.integrals {
			largest[item.degree] = max(largest[item.degree], math.Abs(g.Values[item.word]))
		}
	}
	return !slices.ContainsFunc(g.integrals, func(item integral) bool { return g.Errors[item.word] > tol*largest[item.degree] })
}

func (g *group) refine() {
	switch {
	case g.nested != nil:
		g.nested.refine()
	case g.sobol != nil:
		g.sobol.refine()
	case g.dim == 0 || !g.ForceSobol && g.dim <= maxNestedDim && g.affords(2):
		g.nested = newNested(g)
		g.nested.refine()
	default:
		g.sobol = newReplicates(g)
		g.sobol.refine()
	}
}

// record stores a result. Size is the integral of the absolute value, which sets the
// rounding error. It reports whether the error is down to that.
func (g *group) record(item integral, value, err, size float64) bool {
	rounding := size * 0x1p-52 * g.labels.roundingGrowth(item.degree[0]) *
		(float64(8+item.degree[0]) + 2*float64(item.degree[1])*g.cancellation[item.pattern])
	g.Values[item.word], g.Errors[item.word] = item.factor*value, item.factor*(err+rounding)
	return !(err > rounding)
}
