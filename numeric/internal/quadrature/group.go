package quadrature

import (
	"slices"

	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// group holds the integrals with one number of times.
type group struct {
	*Integrator
	dim         int
	items       []item // without those that are known to be 0
	patterns    []model.Pattern
	labels      *labels
	correlators model.Correlators
	probes      []probe // by pattern
	nested      *nested
	sobol       *replicates
	spent       bool // whether it can be refined no further
}

// item is an integral in the terms of its group.
type item struct {
	number, pattern int
	// segments has one before each time, and one after the last.
	segments []segment
	// letters lists the channels of all its rates and gaps, in order.
	letters []int
	// volume bounds the integral of the absolute value of its weights, whose unit is 2^exponent.
	volume   float64
	exponent int
}

// segment is the weight ⟨label, Sig(A) over a gap⟩, times the rate in a slot at its end unless that is the end of the path.
type segment struct {
	label, slot int
}

// maxNestedDim is the highest dimension for nested rules.
const maxNestedDim = 5

// newGroup takes the integrals of some numbers.
func newGroup(in *Integrator, dim int, numbers []int) *group {
	const bytesPerItem, bytesPerTime = 400, 100
	g := &group{Integrator: in, dim: dim, labels: newLabels(in.Path)}
	var patterns model.PatternSet
	longest := 0
	for _, number := range numbers {
		if !g.m.Reserve(theQuadrature, float64(bytesPerItem+bytesPerTime*dim)) {
			return g
		}
		it := g.newItem(number)
		it.pattern = patterns.Add(in.Integrals[number].Pattern)
		g.items = append(g.items, it)
		longest = max(longest, len(it.letters))
	}
	g.patterns = patterns.Patterns
	g.correlators = g.Correlators(g.m, g.query())
	if g.m.Stopped() {
		return g
	}
	g.items = slices.DeleteFunc(g.items, func(it item) bool { return g.correlators.Zero[it.pattern] })
	g.spent = len(g.items) == 0
	if !g.spent {
		g.labels.prepare(g.m, longest)
		g.m.Reserve(theQuadrature, model.RowBytes(g.m, 2*len(g.patterns)+(dim+1)*(len(g.labels.words)+len(g.labels.scales)+3)))
		g.probe()
		for k := range g.items {
			it := &g.items[k]
			it.volume = g.volume(*it)
			for _, channel := range it.letters {
				it.exponent += g.labels.exponents[g.labels.slot(channel)]
			}
		}
	}
	return g
}

func (g *group) newItem(number int) item {
	integral := g.Integrals[number]
	it := item{number: number, segments: make([]segment, 0, g.dim+1), letters: make([]int, 0, integral.Peers.Len())}
	for r, gap := range integral.Gaps {
		s := segment{label: g.labels.add(gap)}
		for i := range gap.Len() {
			it.letters = append(it.letters, int(gap.At(i)))
		}
		if r < g.dim {
			g.labels.use(integral.Rates[r])
			s.slot = g.labels.slot(integral.Rates[r])
			it.letters = append(it.letters, integral.Rates[r])
		}
		it.segments = append(it.segments, s)
	}
	return it
}

func (g *group) query() model.Query {
	return model.Query{Start: g.Path.start, Length: g.Path.length, Patterns: g.patterns}
}

func (g *group) refine() {
	const rulesForAnEstimate = 4
	switch {
	case g.nested != nil:
		g.nested.refine()
	case g.sobol != nil:
		g.sobol.refine()
	case g.dim == 0 || !g.ForceSobol && g.dim <= maxNestedDim && g.nodeCount(rulesForAnEstimate-1) <= maxNodes:
		g.nested = newNested(g)
		g.nested.refine()
	default:
		g.sobol = newReplicates(g)
		g.sobol.refine()
	}
}

// setTime writes time number r of node k.
func (g *group) setTime(b *model.Batch, r, k int, x point) {
	b.Time[r][k] = x.time
	b.Gap[r][k] = x.gap
	b.Clearance[r][k] = g.Path.clearance(x)
}
