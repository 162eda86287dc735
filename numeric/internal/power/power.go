package power

import "math"

const (
	mantissaBits = 52
	centreBits   = 6
	centres      = 1 << centreBits
	exponentBias = 1023
)

// Table gives powers to a few units in the last place. With x = 2^e·c·(1 + r), where c is one of 64 centres,
// two tables give the powers of 2^e and c, and the binomial series that of 1 + r, since |r| ≤ 1/128.
type Table struct {
	exponent float64
	top      uint64 // the biased binary exponent of the largest x
	octaves  [128]float64
	centres  [centres]struct{ at, inverse, power float64 }
	series   [8]float64
}

// NewTable returns the table for an exponent. It is fast for the 128 octaves below the largest x.
func NewTable(exponent, largest float64) *Table {
	t := &Table{exponent: exponent}
	t.top = max(math.Float64bits(largest)>>mantissaBits+1, uint64(len(t.octaves)))
	for k := range t.octaves {
		t.octaves[k] = math.Pow(math.Float64frombits((t.top-uint64(k))<<mantissaBits), exponent)
	}
	for k := range t.centres {
		c := &t.centres[k]
		c.at = 1 + (float64(k)+0.5)/centres
		c.inverse = 1 / c.at
		c.power = math.Pow(c.at, exponent)
	}
	t.series[0] = 1
	for k := 1; k < len(t.series); k++ {
		t.series[k] = t.series[k-1] * (exponent - float64(k-1)) / float64(k)
	}
	return t
}

// Apply replaces each x ≥ 0 by its power.
func (t *Table) Apply(xs []float64) {
	s := &t.series
	for n, x := range xs {
		bits := math.Float64bits(x)
		octave := t.top - bits>>mantissaBits
		if octave >= uint64(len(t.octaves)) {
			xs[n] = math.Pow(x, t.exponent)
			continue
		}
		c := &t.centres[bits>>(mantissaBits-centreBits)%centres]
		mantissa := math.Float64frombits(bits&(1<<mantissaBits-1) | exponentBias<<mantissaBits)
		r := (mantissa - c.at) * c.inverse
		r2 := r * r
		tail := r*s[1] + r2*(s[2]+r*s[3]+r2*(s[4]+r*s[5]+r2*(s[6]+r*s[7])))
		xs[n] = t.octaves[octave] * (c.power + c.power*tail)
	}
}
