package expected

import (
	"errors"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// content returns the letters of w in increasing order. Words with the same content scale alike with each channel.
func content(w algebra.Word) algebra.Word {
	letters := w.Letters()
	slices.Sort(letters)
	return algebra.NewWord(letters...)
}

// rounded returns the nearest float with its error, and fails the meter if either is beyond the range of floats.
func rounded(m *budget.Meter, x precise.Ball) (value, err float64) {
	if !x.IsFinite() {
		m.Fail(errors.New("the result is beyond the range of floats"))
	}
	return x.Float()
}

// shareOf returns an error as a share, at most 1, of a size that is given by its logarithm.
func shareOf(err, logSize float64) float64 { return min(1, math.Exp(logarithm(err)-logSize)) }

// errorOfZero returns the relative error of a value that is 0 within its error, beside the size that it could have had.
// It may as well be tiny as 0, so it passes only at a strict tolerance.
func (p *problem) errorOfZero(err, logSize float64) float64 {
	if share := shareOf(err, logSize); share <= DefaultTol {
		return share
	}
	return 1
}

// functionalError returns the relative error of the value of a functional.
func (p *problem) functionalError(x precise.Ball, f functional) float64 {
	value, err := x.Float()
	switch {
	case err == 0:
		return 0
	case math.Abs(value) > err:
		return err / math.Abs(value)
	}
	relative := p.errorOfZero(err, p.newSizes().logOfFunctional(p.m, f))
	if relative > p.Tol && !p.isClosed() {
		relative = min(relative, err/max(err, p.cancelledIntegrals(f)))
	}
	return relative
}

// cancelledIntegrals returns the sum of the sizes of the integrals in a functional. It evaluates
// it once more, with the size of each integral in the place of its error.
func (p *problem) cancelledIntegrals(f functional) float64 {
	a := p.balls()
	a.fromBall = func(x precise.Ball) precise.Ball {
		value, _ := x.Float()
		return precise.NewBall(0, math.Abs(value))
	}
	p.nextIntegral = 0
	_, sum := evaluateFunctional(p, a, f).Float()
	return sum
}

// tensorError returns the largest error relative to the largest coordinate of the same mixed degree,
// where each channel is measured in its own size.
func (p *problem) tensorError(e Estimate, words []algebra.Word) (worst float64) {
	const underflow = 1e-300 // below it, floats themselves run out of digits
	size := func(i int) (value, err float64) { return math.Abs(float64(e.Values.At(i))), float64(e.Errors.At(i)) }
	var doubts []int
	for i := range words {
		if value, err := size(i); err > underflow && err > p.Tol*value {
			doubts = append(doubts, i)
		}
	}
	if len(doubts) == 0 {
		return 0
	}
	// Each degree in doubt gets the logarithm of its largest coordinate that is not 0 within its error.
	sizes, largest := p.newSizes(), map[mixedDegree]float64{}
	for _, i := range doubts {
		largest[p.degreeOf(words[i])] = math.Inf(-1)
	}
	for i := 0; i < len(words) && !p.m.Stopped(); i++ {
		value, err := size(i)
		degree := p.degreeOf(words[i])
		if known, inDoubt := largest[degree]; inDoubt && value > err {
			largest[degree] = max(known, logarithm(value)-sizes.logOf(words[i]))
		}
	}
	for _, i := range doubts {
		value, err := size(i)
		logSize, peer := sizes.logOf(words[i]), largest[p.degreeOf(words[i])]
		own := p.errorOfZero(err, logSize)
		if !math.IsInf(peer, 0) {
			own = shareOf(err, logSize+peer)
		}
		if value > err {
			own = min(own, err/value)
		}
		worst = max(worst, own)
	}
	return worst
}

// logarithm also reads subnormal numbers, which math.Log does not on some processors.
func logarithm(x float64) float64 {
	mantissa, exponent := math.Frexp(x)
	return math.Log(mantissa) + float64(exponent)*math.Ln2
}
