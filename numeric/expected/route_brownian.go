package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
)

// offerBrownian serves every word if the augmentation has Brownian channels, as far as what is left of it is served.
func offerBrownian(p *problem, _ algebra.Word, q question) offer {
	return offer{psi: p.noise != nil, asClass: q.isClass}
}

// byBrownian integrates the Brownian channels out of a Ψ-coordinate. A letter i of them either
//
//   - integrates against drift[i] dt;
//   - merges with the next letter j into one time of the weight ½ cov[i][j] dt, where the blocks before both are evaluated;
//   - or stays as a leg: the differential of a driver of X, with the weight of its covariation with that driver.
func byBrownian[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, in coordinates) []V {
	if p.inner == nil {
		p.inner = p.newInner(p.model, p.reducedChannels(), nil)
	}
	if p.m.Stopped() {
		return nil
	}
	r := newReduction(p, in.symmetric)
	return throughRows(p, a, words, r.rewrite, func(words []algebra.Word) []V { return evaluate(p.inner, a, words, in) })
}

// reducedChannels returns time, the functions, and a leg for each driver that is correlated with the augmentation.
func (p *problem) reducedChannels() []channel {
	channels := []channel{timeChannel()}
	for _, c := range p.channels {
		if c.kind == functionKind {
			channels = append(channels, c)
		}
	}
	for i := range p.model.Dim() {
		if p.noise.IsCoupled(i) {
			leg := timeChannel()
			leg.kind, leg.index = legKind, i
			channels = append(channels, leg)
		}
	}
	return channels
}

// reduction rewrites words in the letters of the inner problem.
type reduction struct {
	*problem
	symmetric bool
	// alone has what each channel becomes if it does not merge.
	alone []poly
}

// innerTime is the letter of time in the inner problem.
const innerTime = 1

func newReduction(p *problem, symmetric bool) reduction {
	r := reduction{problem: p, symmetric: symmetric}
	nextFunction := innerTime + 1
	for _, c := range p.channels {
		switch c.kind {
		case brownianKind:
			r.alone = append(r.alone, r.driftAndLegs(c.index))
		case functionKind:
			r.alone = append(r.alone, r.letter(algebra.Int(1), nextFunction))
			nextFunction++
		default:
			r.alone = append(r.alone, r.letter(algebra.Int(1), innerTime))
		}
	}
	return r
}

func (r reduction) letter(weight algebra.Number, letter int) poly {
	return r.inner.monomial(weight.Unrounded(), algebra.NewWord(algebra.Letter(letter)), r.symmetric)
}

func (r reduction) driftAndLegs(brownian int) poly {
	terms := []poly{r.letter(r.noise.Drift[brownian].At(r.m, r.noise.Start), innerTime)}
	for k, c := range r.inner.channels {
		if c.kind == legKind {
			terms = append(terms, r.letter(r.noise.Cross(r.m, brownian, c.index), k+1))
		}
	}
	return r.checked(algebra.Sum(r.m.Context(), terms...))
}

// block returns a rough block in the inner letters.
func (r reduction) block(w algebra.Word) poly {
	letters := w.Letters()
	for i, l := range letters {
		letters[i] = r.inner.alphabet.Rough[r.alphabet.Channel(l)]
	}
	return r.inner.monomial(algebra.Int(1), algebra.NewWord(letters...), r.symmetric)
}

func (r reduction) rewrite(w algebra.Word) poly {
	ctx := r.m.Context()
	words, regular := r.Split.Decompose(w)
	blocks := mapSlice(words, r.block)
	// from[j] is the result for the part of w that starts with block j.
	from := make([]poly, len(blocks))
	from[regular.Len()] = blocks[regular.Len()]
	for j := regular.Len() - 1; j >= 0 && !r.m.Stopped(); j-- {
		from[j] = r.concat(blocks[j], r.alone[r.alphabet.Channel(regular.At(j))], from[j+1])
		if j+1 == regular.Len() {
			continue
		}
		first, second := r.channelOf(regular.At(j)), r.channelOf(regular.At(j+1))
		if first.kind == brownianKind && second.kind == brownianKind {
			weight := r.noise.Covariance(r.m, first.index, second.index).Quo(r.m, algebra.Int(2))
			both := r.checked(blocks[j].Shuffle(ctx, blocks[j+1]))
			from[j] = r.checked(algebra.Sum(ctx, from[j], r.concat(both, r.letter(weight, innerTime), from[j+2])))
		}
	}
	return from[0]
}
