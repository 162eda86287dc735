package quadrature

import (
	"errors"
	"math"
	"sort"
)

// prefixTable holds ⟨label, Sig(A) from the start to t⟩ as Chebyshev series in
// t, on pieces that are halved until the series converge.
type prefixTable struct {
	*labels
	// cuts lists for each label the pairs of a prefix, not empty, and the rest.
	cuts    [][][2]int
	cosines [][]float64 // cos(k·θ) at each Chebyshev point
	scale   []float64   // the size that each label's coordinate can reach
	pieces  []chebyshevPiece
}

type chebyshevPiece struct {
	from, length float64
	series       [][]float64 // by label
}

const maxPieces = 1 << 14

func newPrefixTable(l *labels) *prefixTable {
	t := &prefixTable{labels: l, cuts: make([][][2]int, len(l.words)), scale: make([]float64, len(l.words))}
	p, longest := l.problem, 0
	// The variation of each channel, roughly.
	variation := make([]float64, p.Augmentation.Dim)
	samples := 64 * p.Augmentation.panels()
	for channel := range variation {
		for k := 0; k < samples && !l.m.Stopped(); k++ {
			step := p.Length / float64(samples)
			variation[channel] += math.Abs(l.value(channel, float64(k+1)*step) - l.value(channel, float64(k)*step))
		}
	}
	for label, w := range l.words {
		t.scale[label], longest = 1, max(longest, w.Len())
		for i := range w.Len() {
			t.cuts[label] = append(t.cuts[label], [2]int{l.index[w.Slice(0, i+1)], l.index[w.Slice(i+1, w.Len())]})
			t.scale[label] *= variation[p.Alphabet.Channel(w.At(i))] / float64(i+1)
		}
	}
	points := 20 + min(longest, 20)
	for j := range points {
		row := make([]float64, points+1)
		for k := range row {
			row[k] = math.Cos(float64(k) * math.Pi * (float64(j) + 0.5) / float64(points))
		}
		t.cosines = append(t.cosines, row)
	}
	state, width := make([]float64, len(l.words)), p.Length/float64(p.Augmentation.panels())
	state[0] = 1
	for panel := range p.Augmentation.panels() {
		t.cover(float64(panel)*width, width, panel, state)
	}
	return t
}

// cover appends pieces for an interval, and advances the signature in state to its end.
func (t *prefixTable) cover(from, length float64, panel int, state []float64) {
	if len(t.pieces) > maxPieces+t.problem.Augmentation.panels() {
		t.m.Fail(errors.New("the augmentation is too irregular to integrate: give it as a piecewise-linear path"))
	}
	if !t.m.Reserve(what, 16*float64(len(state)*len(t.cosines))) {
		return
	}
	piece, converged := t.fit(from, length, panel, state)
	if !converged && length > 0x1p-50*(t.problem.Start+from) && length > 1e-200*t.problem.Length {
		t.cover(from, length/2, panel, state)
		t.cover(from+length/2, length/2, panel, state)
		return
	}
	t.pieces = append(t.pieces, piece)
	for label, series := range piece.series {
		state[label] = clenshaw(series, 1)
	}
}

// fit integrates each label's prefix against its last channel.
func (t *prefixTable) fit(from, length float64, panel int, state []float64) (piece chebyshevPiece, converged bool) {
	n := len(t.cosines)
	rates := make([][]float64, t.problem.Augmentation.Dim)
	for channel := range rates {
		for _, cosines := range t.cosines {
			rates[channel] = append(rates[channel], t.rate(channel, from+length*(1+cosines[1])/2, panel))
		}
	}
	piece, converged = chebyshevPiece{from, length, [][]float64{{1}}}, true
	for label := 1; label < len(t.words) && !t.m.Stopped(); label++ {
		w := t.words[label]
		prefix, rate := piece.series[t.index[w.Slice(0, w.Len()-1)]], rates[t.problem.Alphabet.Channel(w.At(w.Len()-1))]
		integrand := make([]float64, n+2)
		for j, cosines := range t.cosines {
			x := clenshaw(prefix, cosines[1]) * rate[j] * length / float64(n)
			for k := range n {
				integrand[k] += x * cosines[k]
			}
		}
		series := make([]float64, n+1)
		for k := 1; k <= n; k++ {
			series[k] = (integrand[k-1] - integrand[k+1]) / float64(2*k)
		}
		series[0] = state[label] - clenshaw(series, -1)
		piece.series = append(piece.series, series)
		converged = converged && math.Abs(series[n])+math.Abs(series[n-1])+math.Abs(series[n-2]) <= 0x1p-52*t.scale[label]
	}
	return piece, converged
}

func clenshaw(series []float64, x float64) float64 {
	var b1, b2 float64
	for k := len(series) - 1; k > 0; k-- {
		b1, b2 = series[k]+2*x*b1-b2, b1
	}
	return series[0] + x*b1 - b2
}

// at writes the signature from the start to a time.
func (t *prefixTable) at(time float64, out []float64) {
	piece := t.pieces[max(0, sort.Search(len(t.pieces), func(k int) bool { return t.pieces[k].from > time })-1)]
	x := min(1, 2*(time-piece.from)/piece.length-1)
	for label, series := range piece.series {
		out[label] = clenshaw(series, x)
	}
}
