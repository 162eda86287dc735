package path

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
)

// The rounding errors of a float signature go with how far the channels range. The functions here
// note that on the signature, for [algebra.Tensor.IsGrouplike], where its coordinates do not show it.

// purePowers locates, for one letter i, the coordinate of i and that of its highest power i i … i.
type purePowers struct {
	first, last int
	length      int     // of the highest power
	factorial   float64 // of the length
}

func purePowersOf(layout *algebra.Layout) []purePowers {
	shape := layout.Shape()
	regular, rough, total := shape.Level.Bounds()
	if total < 2 {
		return nil // there is no identity to test
	}
	all := make([]purePowers, shape.Dim)
	for channel := range all {
		letter, powers := algebra.Letter(channel+1), &all[channel]
		powers.length = rough
		if shape.Split.IsRegular(letter) {
			powers.length = regular
		}
		powers.length = min(powers.length, total)
		powers.factorial = math.Gamma(float64(powers.length + 1))
		// A letter that the level leaves out gets the index 0.
		powers.first, _ = layout.Index(algebra.NewWord(letter))
		powers.last, _ = layout.Index(algebra.NewWord(slices.Repeat([]algebra.Letter{letter}, powers.length)...))
	}
	return all
}

// showExtent reports whether the increment x of a channel is a fair measure of its extent. The highest
// power is xⁿ/n! in theory, and drowns in rounding errors if the channel has been much further out.
func (p *purePowers) showExtent(increment, power float64) bool {
	const maxNoise = 1e-11
	want := 1.0
	for range p.length {
		want *= increment
	}
	return p.length > 1 && math.Abs(power*p.factorial-want) < maxNoise*math.Abs(want)
}

// extentNotes notes the extents that the signatures of a batch do not show, and 0 for the others. Measuring
// every channel would take as long as a signature of a low level does. It does nothing unless the batch has extents.
type extentNotes[T algebra.Scalar[T]] struct {
	powers          []purePowers
	coords, extents *table[algebra.Float]
}

// newExtentNotes gives a batch of floats its table of extents, unless the level is too low to test any identity.
func newExtentNotes[T algebra.Scalar[T]](m *budget.Meter, b *Batch[T]) extentNotes[T] {
	coords, isFloat := any(b.coords).(*table[algebra.Float])
	powers := purePowersOf(b.layout)
	if !isFloat || powers == nil {
		return extentNotes[T]{}
	}
	b.extents = newTable[algebra.Float](m, b.Len(), len(powers))
	return extentNotes[T]{powers, coords, b.extents}
}

// note writes the extents of a result, which it asks for only where they are needed.
func (n extentNotes[T]) note(result int, extentOf func(channel int) algebra.Float) {
	signature, extents := n.coords.row(result), n.extents.row(result)
	for channel := range extents {
		extents[channel] = 0
		if p := &n.powers[channel]; !p.showExtent(float64(signature[p.first]), float64(signature[p.last])) {
			extents[channel] = extentOf(channel)
		}
	}
}

// ofPath is for a result that is the signature of p.
func (n extentNotes[T]) ofPath(result int, p Path[T]) {
	if n.extents != nil {
		n.note(result, func(channel int) algebra.Float { return channelExtent(floatPath(p), channel) })
	}
}

// ofLane is for a result that is the signature of p, and is still in a lane.
func (n extentNotes[T]) ofLane(result int, p Path[T], lanes *horner.Lanes, lane int) {
	if n.extents == nil {
		return
	}
	extents := n.extents.row(result)
	for channel := range extents {
		extents[channel] = 0
		if powers := &n.powers[channel]; !powers.showExtent(lanes.At(powers.first, lane), lanes.At(powers.last, lane)) {
			extents[channel] = channelExtent(floatPath(p), channel)
		}
	}
}

// ofParts is for successive results that are the signatures of large parts of p.
func (n extentNotes[T]) ofParts(m *budget.Meter, first, count int, p Path[T]) {
	if n.extents == nil {
		return
	}
	extents := make([]algebra.Float, p.dim)
	for channel := range extents {
		extents[channel] = channelExtent(floatPath(p), channel)
	}
	for result := first; result < first+count && !m.Stopped(); result++ {
		n.note(result, func(channel int) algebra.Float { return extents[channel] })
	}
}

// ofStream is for successive results that are the signatures of p up to every step-th point.
func (n extentNotes[T]) ofStream(m *budget.Meter, first int, stream Path[T], step int) {
	if n.extents == nil {
		return
	}
	p := floatPath(stream)
	low, high := slices.Clone(p.coords[:p.dim]), slices.Clone(p.coords[:p.dim])
	for point := 0; point < p.Len() && !m.Stopped(); point++ {
		for channel := range p.dim {
			low[channel] = min(low[channel], p.At(point, channel))
			high[channel] = max(high[channel], p.At(point, channel))
		}
		if point%step == 0 {
			n.note(first+point/step, func(channel int) algebra.Float { return high[channel] - low[channel] })
		}
	}
}

// channelExtent returns the distance between the lowest and the highest value of a channel.
func channelExtent(p Path[algebra.Float], channel int) algebra.Float {
	low, high := p.coords[channel], p.coords[channel]
	for i := channel; i < len(p.coords); i += p.dim {
		x := p.coords[i]
		if x < low {
			low = x
		} else if x > high {
			high = x
		}
	}
	return high - low
}

// polynomialExtents returns Σ |c_k|·|end|^k over k ≥ 1 for each channel, or nil unless T is Float.
func polynomialExtents[T algebra.Scalar[T]](coefficients [][]T, end T) []float64 {
	_, isFloat := any(end).(algebra.Float)
	if !isFloat {
		return nil
	}
	size := func(x T) float64 { return math.Abs(float64(any(x).(algebra.Float))) }
	extents := make([]float64, len(coefficients))
	for channel, polynomial := range coefficients {
		for k := len(polynomial) - 1; k >= 1; k-- {
			extents[channel] = (extents[channel] + size(polynomial[k])) * size(end)
		}
	}
	return extents
}
