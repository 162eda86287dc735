package floatpow

import (
	"math"
	"sync"
)

const (
	mantissaBits = 52
	exponentBias = 1023
	tableBits    = 7
	tableSize    = 1 << tableBits
)

// tables shorten the two series of a power.
type tables struct {
	// centres[i] has the inverse of about the middle of the i-th part of [1, 2), and the logarithm of that middle.
	// The inverse has so few bits that its product with a float of that part, less 1, is a float.
	centres [tableSize]struct {
		inverse float64
		log     Wide
	}
	// roots[j] is 2^(j/tableSize).
	roots [tableSize]Wide
}

var sharedTables = sync.OnceValue(func() *tables {
	t := new(tables)
	for i := range tableSize {
		inverse := math.Round(2*tableSize/(1+(float64(i)+0.5)/tableSize)) / (2 * tableSize)
		t.centres[i].inverse = inverse
		t.centres[i].log = log(Wide{High: inverse}).scaled(-1)
		exponent := float64(i) / tableSize
		whole := math.Round(exponent)
		t.roots[i] = expNearZero(timesLn2(exponent - whole)).scaled(math.Exp2(whole))
	}
	return t
})

// quickPow returns the float nearest to x^y, if a short computation leaves no doubt which that is.
// The margin covers the error of the long one too, so the two never differ.
func quickPow(x float64, y Wide) (power float64, isSure bool) {
	const (
		maxExponent  = 1 << 6
		maxLogarithm = 700
		// A short part of log 2 has an exact product with any integer that arises here.
		ln2Short = 0x1.62e42fefp-1
		ln2Rest  = math.Ln2 - ln2Short
		// rounder leaves the nearest integer in the lowest bits of a sum.
		rounder = 0x1.8p52
	)
	bits := math.Float64bits(x)
	if bits>>mantissaBits == 0 || math.Abs(y.High) > maxExponent {
		return 0, false
	}
	t := sharedTables()

	// x = 2^k·centre·(1 + r), with |r| < 2^−7.
	k := float64(int(bits>>mantissaBits) - exponentBias)
	centre := &t.centres[bits>>(mantissaBits-tableBits)%tableSize]
	mantissa := math.Float64frombits(bits&(1<<mantissaBits-1) | exponentBias<<mantissaBits)
	r := math.FMA(mantissa, centre.inverse, -1)
	square := float64(r * r)
	cubic := r * square * (1./3 - r*(1./4) + square*(1./5-r*(1./6)+square*(1./7-r*(1./8)+square*(1./9))))
	coarse := exactSum(k*ln2Short, centre.log.High)
	fine := normalized(r, -square/2)
	logarithm := exactSum(coarse.High, fine.High)
	rest := logarithm.Low + (coarse.Low + k*ln2Rest + centre.log.Low) + (fine.Low - math.FMA(r, r, -square)/2 + cubic)

	// y·log x = (n/tableSize)·log 2 + s, with |s| < 2^−8.
	product := normalized(logarithm.High, rest).mul(y)
	if !(math.Abs(product.High) < maxLogarithm) {
		return 0, false
	}
	shifted := float64(product.High*(tableSize/math.Ln2)) + rounder
	n, nearest := int32(math.Float64bits(shifted)), shifted-rounder
	s := exactSum(product.High-nearest*(ln2Short/tableSize), product.Low-nearest*(ln2Rest/tableSize))
	z := s.High
	beyondLinear := s.Low + z*z*(1./2+z*(1./6)+z*z*(1./24+z*(1./120)+z*z*(1./720)))
	root := t.roots[n&(tableSize-1)]
	linear := float64(root.High * z)
	sum := normalized(root.High, linear)
	low := sum.Low + math.FMA(root.High, z, -linear) + (root.Low + root.Low*z + root.High*beyondLinear)

	margin := 0x1p-63 + 0x1p-66*(math.Abs(product.High)+math.Abs(y.High))
	power = sum.High + (low + margin)
	return power * math.Float64frombits(uint64(n>>tableBits+exponentBias)<<mantissaBits), power == sum.High+(low-margin)
}
