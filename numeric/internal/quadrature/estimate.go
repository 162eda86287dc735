package quadrature

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

const (
	unitRoundoff   = 0x1p-52
	smallestNormal = 0x1p-1022
)

// probe is what a few evaluations show of a correlator.
type probe struct {
	// peak is its largest size, and peakTerms the largest size of the terms in it.
	peak, peakTerms float64
	// sum and sumTerms add the same up, over times that are spread out.
	sum, sumTerms float64
}

// cancellation returns how much larger the terms of the correlator are than their sum.
func (p probe) cancellation() float64 {
	return max(1, p.sumTerms/max(p.sum, p.sumTerms*unitRoundoff, math.SmallestNonzeroFloat64))
}

// probe evaluates the correlators at times that crowd early, evenly and late. A bounded one is also
// evaluated with all its times together, in each of some panels, since that is where it peaks.
func (g *group) probe() {
	query := g.query()
	query.Magnitudes = true
	magnitudes := g.Correlators(g.m, query)
	if g.m.Stopped() {
		return
	}
	evaluate, evaluateTerms := g.correlators.NewEvaluator(), magnitudes.NewEvaluator()
	batch, values, terms := model.NewBatch(g.dim+1), model.Rows(len(g.patterns)), model.Rows(len(g.patterns))
	g.probes = make([]probe, len(g.patterns))
	times := make([]float64, g.dim+1)
	observe := func(weight float64) {
		batch.SetOne(times)
		evaluate(batch, values)
		evaluateTerms(batch, terms)
		for k := range g.probes {
			p, value, size := &g.probes[k], math.Abs(values[k][0]), math.Abs(terms[k][0])
			p.peak, p.peakTerms = max(p.peak, value), max(p.peakTerms, size)
			p.sum, p.sumTerms = p.sum+weight*value, p.sumTerms+weight*size
		}
	}
	for _, skew := range []float64{2.1, 1.03, 0.47} {
		for j := range times {
			times[j] = g.Path.length * math.Pow(float64(j+1)/float64(len(times)), skew)
		}
		observe(1)
	}
	if !g.isBounded() {
		return
	}
	const mostPanels = 32
	for k := 0; k < len(g.Path.panels) && !g.m.Stopped(); k += 1 + len(g.Path.panels)/mostPanels {
		for _, share := range []float64{0.3, 0.7, 1} {
			model.Fill(times, min(g.Path.length, g.Path.panels[k].since+share*g.Path.panels[k].width))
			observe(0)
		}
	}
}

// isBounded reports whether the correlators are. Those with derivatives are infinite where two times meet.
func (g *group) isBounded() bool { return g.patterns[0].Legs == nil }

// volume bounds the integral of the absolute value of an item's weights, in the units of the labels.
func (g *group) volume(it item) float64 {
	l := g.labels
	// Over the whole simplex, a run of n equal channels gives variation^n/n!.
	whole, run := 1.0, 0
	for k, channel := range it.letters {
		run++
		if k > 0 && !l.areEqual(channel, it.letters[k-1]) {
			run = 1
		}
		whole *= l.variation(channel) * l.scales[l.slot(channel)] / float64(run)
	}
	// A channel that goes back and forth has far smaller increments over the gaps.
	apart, integral := 1.0, g.Integrals[it.number]
	for _, channel := range integral.Rates {
		apart *= l.variation(channel) * l.scales[l.slot(channel)]
	}
	for _, gap := range integral.Gaps {
		apart *= l.bound(gap)
	}
	return min(whole, apart)
}

// areEqual reports whether two channels are the same function. The clock equals a channel that is time.
func (l *labels) areEqual(a, b int) bool { return a == b || l.isTime(a) && l.isTime(b) }

// bound is one for the coordinate of a label over any gap: its first run of letters gives span^n/n!.
func (l *labels) bound(w algebra.Word) float64 {
	bound, isFirstRun := 1.0, true
	for i := range w.Len() {
		channel := w.At(i)
		isFirstRun = isFirstRun && channel == w.At(0)
		if isFirstRun {
			bound *= l.span[channel] * l.scales[channel] / float64(i+1)
		} else {
			bound *= l.Variation[channel] * l.scales[channel]
		}
	}
	return bound
}

// outcome is what a rule gives for an item, in the units of the labels.
type outcome struct {
	value, err float64
	// size is the integral of the absolute value.
	size float64
	// unseen is the share of the integral that the rule is known to have missed, beyond what err shows.
	unseen float64
}

// record stores a result with its error, and reports whether that is down to what no rule can remove.
func (g *group) record(it item, o outcome) (isSettled bool) {
	reach := max(o.size, g.probes[it.pattern].peak*it.volume)
	removable := o.err + o.unseen*reach
	floor := g.rounding(it, o.size) + g.noise(it, reach)

	g.Values[it.number] = math.Ldexp(o.value, it.exponent)
	g.Errors[it.number] = math.Ldexp(removable+floor, it.exponent)
	if it.volume > 0 { // the result itself may have underflowed
		g.Errors[it.number] += math.SmallestNonzeroFloat64
	}
	const noiseMargin = 2 // the changes from rule to rule are made of rounding too
	return !(removable > noiseMargin*floor)
}

// rounding is in proportion to the terms that were added, not to what is left after they cancel.
func (g *group) rounding(it item, size float64) float64 {
	const perSum, heavy = 8, 1e3
	p, degree := g.probes[it.pattern], float64(g.patterns[it.pattern].Degree())
	operations := perSum + float64(len(it.letters)) + math.Sqrt(float64(len(g.Path.panels)-1))
	terms := size * p.cancellation()
	if p.cancellation() > heavy { // the size may itself be lost
		if g.isBounded() { // and the probes may have met only zeros
			terms = size * heavy
		}
		terms = max(terms, p.peakTerms*it.volume)
	}
	// A correlator that underflows is off by the smallest normal float.
	return unitRoundoff*(operations*size+2*degree*terms) + smallestNormal*it.volume
}

// noise returns the error that an item has from the user's functions, given the most that its integral could be.
func (g *group) noise(it item, reach float64) float64 {
	l := g.labels
	relative := float64(g.patterns[it.pattern].Degree()) * (g.Path.plan.Noise + g.Noise)
	if g.dim == 0 && l.table == nil && len(it.letters) > 0 {
		return g.powerNoise(it, relative)
	}
	for k := 0; k < len(it.letters) && !l.onlyTime; k++ {
		relative += l.relativeNoise(it.letters[k])
	}
	if l.table != nil {
		// Each cut in Chen's relation may double an error.
		relative += (unitRoundoff + l.table.drift) * math.Exp2(float64(len(it.letters)+1)) * g.waviness(it)
	}
	return relative * reach
}

// waviness returns the largest ratio of variation to span among the channels that begin the gaps of an item.
// Its reach rests on their spans, but their errors grow with their variations.
func (g *group) waviness(it item) float64 {
	ratio := 1.0
	for _, gap := range g.Integrals[it.number].Gaps {
		if gap.Len() > 0 && g.Path.span[gap.At(0)] > 0 {
			ratio = max(ratio, g.Path.Variation[gap.At(0)]/g.Path.span[gap.At(0)])
		}
	}
	return ratio
}

// powerNoise is for a correlator, with some relative noise, times a power of the increment of one channel.
// That may be far below the channel's variation.
func (g *group) powerNoise(it item, relative float64) float64 {
	channel, n := it.letters[0], float64(len(it.letters))
	change, err := g.Path.increment(channel)
	size := (math.Abs(change) + err) * g.labels.scales[channel]
	lower := 1.0 // size^(n − 1)/(n − 1)!
	for k := 1.0; k < n; k++ {
		lower *= size / k
	}
	return g.probes[it.pattern].peak * lower * (err*g.labels.scales[channel] + relative*size/n)
}
