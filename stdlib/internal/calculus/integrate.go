package calculus

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Integrand is a function, with what is known of its features.
type Integrand struct {
	// Near returns the value at knot + offset, where the knot is an end or a break.
	Near func(knot, offset float64) float64
	// KeepsOffsets says that Near does not round that sum, so that it can come arbitrarily close to a knot.
	KeepsOffsets bool
	// Breaks are the times at which the function may not be smooth. It is never evaluated there.
	Breaks []float64
	// Witnesses are increasing times, among which every bump shows.
	Witnesses []float64
}

// Probe returns witnesses for a function of which nothing is known: one
// at a fixed, irregular place in each of many equal parts of the interval.
func Probe(from, to float64) []float64 {
	const parts = 1024
	places := rand.New(rand.NewPCG(1, 2))
	witnesses := make([]float64, parts)
	for i := range witnesses {
		witnesses[i] = from + (to-from)*(float64(i)+places.Float64())/parts
	}
	return witnesses
}

// Integral is an estimate.
type Integral struct {
	// Error estimates that of Value, and is infinite if the integral seems to diverge.
	Value, Error float64
	// Size is about the integral of the absolute value.
	Size float64
	// Hardest is the time near which the error is largest.
	Hardest float64
}

// integrator halves cells until a polynomial matches the function on each: at
// its nodes, at the witnesses, and at all values that a larger cell has seen.
type integrator struct {
	Integrand
	m     *budget.Meter
	table *chebyshevTable
	cells []cell
	// seams is the error that shows where the two sides of a panel meet, and worstSeam the time of its largest part.
	seams     float64
	worstSeam sample
}

// Integrate returns the integral over [from, to], where from < to. It aims at an error of tolerance times the size.
func Integrate(m *budget.Meter, f Integrand, from, to, tolerance float64) Integral {
	const halvingsForAny, halvingsPerKnot = 2000, 700
	in := integrator{Integrand: f, m: m, table: newChebyshevTable()}
	knots := knotsOf(f.Breaks, from, to)
	for i := 1; i < len(knots) && !m.Stopped(); i++ {
		in.addPanel(knots[i-1], knots[i])
	}
	octaves := max(0, math.Ilogb(to/2-from/2)) // from the length of the interval down to 1
	mostCells := halvingsForAny + (halvingsPerKnot+2*octaves)*len(knots) + len(f.Witnesses)
	for improved := true; improved && len(in.cells) < mostCells && !m.Stopped(); {
		improved = in.refine(tolerance)
	}
	return in.total()
}

// knotsOf returns the ends, and between them the breaks and 0, near which floats are finest.
// Times that differ by rounding are one knot, or a singularity there would be counted from both.
func knotsOf(breaks []float64, from, to float64) []float64 {
	const rounding = 16 * epsilon
	knots := []float64{from}
	for _, t := range slices.Sorted(slices.Values(append([]float64{0}, breaks...))) {
		if min(t-knots[len(knots)-1], to-t) > rounding*math.Abs(t) {
			knots = append(knots, t)
		}
	}
	return append(knots, to)
}

// addPanel covers the stretch between two knots by a cell from each. They meet off
// the middle, where a symmetric function may have a singularity.
func (in *integrator) addPanel(left, right float64) {
	const share = 0.4837
	meeting := left + share*(right-left)
	witnessesIn := func(from, to float64) []float64 {
		first, _ := slices.BinarySearch(in.Witnesses, math.Nextafter(from, to))
		end, _ := slices.BinarySearch(in.Witnesses, to)
		return in.Witnesses[first:max(first, end)]
	}
	in.addSide(in.newSide(left, 1, meeting-left), witnessesIn(left, meeting))
	in.addSide(in.newSide(right, -1, right-meeting), witnessesIn(meeting, right))
	if in.KeepsOffsets && left < meeting && meeting < right {
		in.checkSeam(left, meeting, right)
	}
}

// checkSeam compares the values that the two knots give for one time. All steps from a knot share the
// rounding of the value there, so a formula that cancels at a knot looks smooth, and is wrong all along that side.
func (in *integrator) checkSeam(left, meeting, right float64) {
	fromLeft, fromRight := in.Near(left, meeting-left), in.Near(right, meeting-right)
	roundingOfTime := min(16*epsilon*max(math.Abs(left), math.Abs(right)), (right-meeting)/2)
	blur := math.Abs(in.Near(left, meeting-left+roundingOfTime) - fromLeft)
	gap := max(0, math.Abs(fromLeft-fromRight)-blur) * (right - meeting)
	in.seams += gap
	if gap > in.worstSeam.value {
		in.worstSeam = sample{meeting, gap}
	}
}

// addSide adds the cell that is a whole side. Further witnesses close in on the knot, where a thin layer may lie.
// A long side may stand for an infinite one, so the layer is sought down to a small part of 1.
func (in *integrator) addSide(s *side, witnesses []float64) {
	const ratio, closest = 8, 0x1p-40
	if s.length == 0 {
		return
	}
	var seen []sample
	for _, t := range witnesses {
		seen = append(seen, in.sample(s, math.Abs(t-s.knot)))
	}
	for distance := s.length; distance >= max(closest*min(s.length, 1), s.shortestEnd); distance /= ratio {
		seen = append(seen, in.sample(s, distance))
	}
	in.cells = append(in.cells, in.newCell(s, 0, s.length, seen))
}

// refine halves the cells that have more than their share of the error, and reports whether there were any.
func (in *integrator) refine(tolerance float64) bool {
	const deepestCancellation = 0.01
	var open, final float64
	for _, c := range in.cells {
		if c.isFinal {
			final += c.error
		} else {
			open += c.error
		}
	}
	total := in.total()
	goal := max(tolerance*max(math.Abs(total.Value), deepestCancellation*total.Size), final) / 2
	if open <= goal {
		return false
	}
	before := len(in.cells)
	for i := 0; i < before && !in.m.Stopped(); i++ {
		if c := in.cells[i]; !c.isFinal && c.error > goal/float64(before) {
			inner, outer := in.halve(c)
			in.cells[i] = inner
			in.cells = append(in.cells, outer)
		}
	}
	return len(in.cells) > before
}

func (in *integrator) total() Integral {
	total := Integral{Error: in.seams, Hardest: in.worstSeam.at}
	largestError := in.worstSeam.value
	for _, c := range in.cells {
		total.Value += c.value
		total.Error += c.error
		total.Size += c.size
		if c.error > largestError {
			largestError = c.error
			total.Hardest = c.side.knot + c.side.direction*c.from
		}
	}
	return total
}
