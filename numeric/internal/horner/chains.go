package horner

import "unsafe"

// A chain is the words w b, w b a, w b a a, … if they have no other extensions. A segment costs it the square
// of its length, since each coordinate passes a share on to all later ones. A fan is the chains that differ only in
// their head b. They can split that cost: what a segment will have added by the end of the burst is the same for all
// of them, but for the factor Δ[b]. What they held before the burst needs only one step, by the whole increment of a.

// These are the lengths that have kernels, if the processor has the registers.
const shortestChain, shortestFan, longestChain = 3, 11, 23

// chainKernel advances the coordinates of a chain by n segments of a burst. It gets the
// Horner values of w, the increments of b, and for each r those of a over r + 1.
// It may read as many places again, to fetch the next coordinates in advance.
type chainKernel func(state *vector, places *int32, in, head, scaled *burst, n int)

// sharesKernel finds what n segments will have added to a chain by the end of the burst, but for the factor Δ[b]. It gets
// the Horner values of w, and for each r the power Δ[a]^r/r! and the later increments of a over r + 1.
type sharesKernel func(out, in, powers, remaining *burst, n int)

// fan is the work on one chain, or on several that differ only in their heads.
type fan struct {
	length, chains int32
	// places is the first of their coordinates, and heads that of their channels b, among those of the schedule.
	places, heads int32
	in            int32 // as in a move
	table         int32 // of the repeated letter
}

// chainTable has, for one repeated letter a, the first of some bursts that the kernels read. Each is by r.
type chainTable struct {
	channel, length int32
	scaled          int32 // Δ[a]/(r + 1)
	// hasFans says that the rest are in use: what a [sharesKernel] reads and writes, and the increment of the burst over r + 1.
	hasFans                          bool
	powers, remaining, shares, whole int32
}

// fillTable writes the bursts of a table for n segments, from a given one on.
func (l *Lanes) fillTable(t *chainTable, segment, n int) {
	increments := l.burstOf(t.channel, segment)[:n]
	l.divide(l.bursts[t.scaled:][:t.length], increments)
	if !t.hasFans || n < burstLength {
		return
	}
	powers, zeros := l.bursts[t.powers:][:t.length+1], &l.bursts[l.schedule.zeros]
	powers[0] = l.bursts[0] // h(∅, 1) is 1
	for r := range t.length {
		l.mulAdds(&powers[r+1][0], &zeros[0], &powers[r][0], &l.bursts[t.scaled+r][0], n)
	}
	l.sum = [1]vector{}
	l.runningSums(&l.later[n-1], &l.sum[0], &increments[n-1], &powers[0][n-1], n, -1)
	l.divide(l.bursts[t.remaining:][:t.length], l.later[:n])
	l.divide(l.bursts[t.whole:][:t.length], l.sum[:])
}

// divide starts burst r with the vectors over r + 1.
func (l *Lanes) divide(bursts []burst, vectors []vector) {
	for r := range bursts {
		clear(bursts[r][:len(vectors)])
		l.addScaled(&bursts[r][0], &vectors[0], l.inverse[r][0], len(vectors))
	}
}

// runFan takes n segments, from a given one on. Only a whole burst repays the sharing.
func (l *Lanes) runFan(f *fan, segment, n int) {
	s, state, in := l.schedule, &l.state[0], &l.bursts[f.in]
	t, advance := &s.tables[f.table], l.chains[f.length-shortestChain]
	places, heads := s.places[f.places:], s.heads[f.heads:][:f.chains]
	if !f.isShared(len(l.shares)) || n < burstLength {
		for i, head := range heads {
			advance(state, &places[i*int(f.length)], in, l.burstOf(head, segment), &l.bursts[t.scaled], n)
		}
		return
	}
	shares := &l.bursts[t.shares]
	l.shares[f.length-shortestFan](shares, in, &l.bursts[t.powers], &l.bursts[t.remaining], n)
	for i, head := range heads {
		own := &places[i*int(f.length)]
		advance(state, own, in, &l.bursts[s.zeros], &l.bursts[t.whole], 1)
		l.addShares(state, own, shares, l.burstOf(head, segment), int(f.length))
	}
}

// isShared reports whether f has enough chains to gain by sharing, and one of so many kernels.
func (f *fan) isShared(kernels int) bool {
	const fewestChains = 3
	return f.chains >= fewestChains && shortestFan <= f.length && int(f.length) < shortestFan+kernels
}

func chainGo(length int) chainKernel {
	return func(state *vector, first *int32, in, head, scaled *burst, segments int) {
		places, parent, factors := unsafe.Slice(first, length), unsafe.Slice(in, length), unsafe.Slice(scaled, length-1)
		for segment := range segments {
			for n := length - 1; n >= 0; n-- {
				var h vector
				mulAdd(&h, itemAt(state, places[0]), &parent[n][segment], &head[segment])
				for k := 1; k <= n; k++ {
					mulAdd(&h, itemAt(state, places[k]), &h, &factors[n-k][segment])
				}
				*itemAt(state, places[n]) = h
			}
		}
	}
}

func sharesGo(length int) sharesKernel {
	return func(out, in, powers, remaining *burst, segments int) {
		shares, factors := unsafe.Slice(out, length), unsafe.Slice(remaining, length-1)
		for segment := range segments {
			for n := range shares { // by the end of the segment
				mulAdd(&shares[n][segment], &vector{}, &itemAt(in, int32(n))[segment], &itemAt(powers, int32(n))[segment])
			}
			for n := length - 1; n > 0; n-- {
				h := shares[0][segment]
				for k := 1; k <= n; k++ {
					mulAdd(&h, &shares[k][segment], &h, &factors[n-k][segment])
				}
				shares[n][segment] = h
			}
		}
	}
}

// addSharesGo adds to each coordinate of a chain its shares of a whole burst, times the increments of the head.
func addSharesGo(state *vector, places *int32, shares, head *burst, length int) {
	for n, place := range unsafe.Slice(places, length) {
		coordinate := itemAt(state, place)
		for segment := range head {
			mulAdd(coordinate, coordinate, &itemAt(shares, int32(n))[segment], &head[segment])
		}
	}
}
