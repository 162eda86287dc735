package model

import "math"

// powerTable raises many numbers to one power, several times faster than math.Pow, to a few units
// in the last place. With x = 2^e·c·(1 + r), where c is one of 64 centres, two tables give
// the powers of 2^e and c, and the binomial series that of 1 + r, since |r| ≤ 1/128.
type powerTable struct {
	exponent float64
	top      uint64 // the biased binary exponent of the largest x
	octaves  [96]float64
	centres  [64]struct{ at, inverse, power float64 }
	series   [8]float64
}

func newPowerTable(exponent, largest float64) *powerTable {
	t := &powerTable{exponent: exponent, top: max(math.Float64bits(largest)>>52+1, 128)}
	for k := range t.octaves {
		t.octaves[k] = math.Pow(math.Float64frombits((t.top-uint64(k))<<52), exponent)
	}
	for k := range t.centres {
		c := &t.centres[k]
		c.at = 1 + (float64(k)+0.5)/64
		c.inverse, c.power = 1/c.at, math.Pow(c.at, exponent)
	}
	t.series[0] = 1
	for k := 1; k < len(t.series); k++ {
		t.series[k] = t.series[k-1] * (exponent - float64(k-1)) / float64(k)
	}
	return t
}

// apply replaces each x ≥ 0 by its power.
func (t *powerTable) apply(xs []float64) {
	s := &t.series
	for n, x := range xs {
		bits := math.Float64bits(x)
		octave := t.top - bits>>52
		if octave >= uint64(len(t.octaves)) {
			xs[n] = math.Pow(x, t.exponent)
			continue
		}
		c := &t.centres[bits>>46&63]
		r := (math.Float64frombits(bits&(1<<52-1)|1023<<52) - c.at) * c.inverse
		r2 := r * r
		tail := r*s[1] + r2*(s[2]+r*s[3]+r2*(s[4]+r*s[5]+r2*(s[6]+r*s[7])))
		xs[n] = t.octaves[octave] * (c.power + c.power*tail)
	}
}
