package path

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
)

// The rounding errors of a float signature go with how far the channels range. The functions here
// note that on the signature, for [algebra.Tensor.IsGrouplike], where its coordinates do not show it.

// purePowers locates, for one letter i, the coordinate of i and that of its highest power i i … i.
type purePowers struct {
	first, last int
	length      int // of the highest power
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
		// A letter that the level leaves out gets the index 0.
		powers.first, _ = layout.Index(algebra.NewWord(letter))
		powers.last, _ = layout.Index(algebra.NewWord(slices.Repeat([]algebra.Letter{letter}, powers.length)...))
	}
	return all
}

// showExtent reports whether the increment x of a channel is a fair measure of its extent. The highest
// power is xⁿ/n! in theory, and drowns in rounding errors if the channel has been much further out.
func (p purePowers) showExtent(signature algebra.Tensor[algebra.Float]) bool {
	const maxNoise = 1e-11
	increment, want := float64(signature.At(p.first)), 1.0
	for k := 1; k <= p.length; k++ {
		want *= increment / float64(k)
	}
	return p.length > 1 && math.Abs(float64(signature.At(p.last))-want) < maxNoise*math.Abs(want)
}

// withExtents notes on a signature the extents that it does not show. Measuring
// every channel would take as long as a signature of a low level does.
func withExtents(signature algebra.Tensor[algebra.Float], p Path[algebra.Float], powers []purePowers) algebra.Tensor[algebra.Float] {
	var extents []float64
	for channel := range powers {
		if powers[channel].showExtent(signature) {
			continue
		}
		if extents == nil {
			extents = make([]float64, p.dim)
		}
		extents[channel] = channelExtent(p, channel)
	}
	return signature.WithExtents(extents)
}

// channelExtent returns the distance between the lowest and the highest value of a channel.
func channelExtent(p Path[algebra.Float], channel int) float64 {
	low, high := p.coords[channel], p.coords[channel]
	for i := channel; i < len(p.coords); i += p.dim {
		x := p.coords[i]
		if x < low {
			low = x
		} else if x > high {
			high = x
		}
	}
	return float64(high - low)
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
