package horner

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// A branch of the full tensor is the words that start with one stem. Horner's rule advances it from the
// Horner values of its stem alone. So a single path can fill the lanes, with a branch in each, and
// a large tensor can be taken in parts that fit the cache. The rounding is that of [Lanes].

// Branch is a part of the work on one path.
type Branch struct {
	Signature, Points []algebra.Float
	// Stem is the place of the stem among the words of its length.
	Stem int
}

// Branches computes up to [Width] branches at once. Each thread needs its own.
type Branches struct {
	whole      *Plan
	stemLength int
	tails      *Lanes   // for the words after the stems
	prefixes   []vector // the coordinates of the stems' prefixes, by length
	horner     [][]row  // theirs, which end in those that the tails start from
	inverse    []vector
	letter     *row // the increments of one letter of each stem
	// These are scratch space, with a slice for each branch.
	points, rows [][]algebra.Float
}

// Stems returns the number of words of a length. The plan must be for the full tensor, and the length at most its level.
func (p *Plan) Stems(length int) int { return p.starts[length+1] - p.starts[length] }

// StemLength returns the length of stems with which so many paths take the least time, in at most so many
// bytes for each thread. The length 0 stands for [Lanes]. It reports false if nothing fits.
func (p *Plan) StemLength(paths int, mostBytes float64) (length int, fits bool) {
	if !p.IsFull() {
		return 0, true
	}
	least := math.Inf(1)
	for candidate := range max(1, p.depth) {
		cost := p.branchCost(paths, candidate)
		if cost < least && p.branchBytes(candidate) <= mostBytes {
			length, least = candidate, cost
		}
	}
	return length, !math.IsInf(least, 1)
}

// SegmentCost estimates the time for one segment of so many paths, in that of one coordinate in all lanes.
func (p *Plan) SegmentCost(paths int, mostBytes float64) float64 {
	stemLength, _ := p.StemLength(paths, mostBytes)
	return p.branchCost(paths, stemLength)
}

// branchCost is [Plan.SegmentCost] with stems of a length.
func (p *Plan) branchCost(paths, stemLength int) float64 {
	const (
		perChannel, perStemLetter = 6, 30
		cachedVectors, uncached   = 1 << 15, 1.25
		withoutTiles              = 3
	)
	size := p.starts[p.depth-stemLength+1]
	cost := float64(size)
	if size > cachedVectors {
		cost *= uncached
	}
	if stemLength > 0 && stemLength == p.depth-1 {
		cost *= withoutTiles
	}
	groups := math.Ceil(float64(paths) * float64(p.Stems(stemLength)) / Width)
	return groups * (cost + float64(perChannel*p.dim+perStemLetter*stemLength))
}

// branchBytes returns the memory of one [Branches].
func (p *Plan) branchBytes(stemLength int) float64 {
	outside := p.size - p.starts[p.depth-stemLength+1]
	return p.LaneBytes() - Width*floatBytes*float64(outside)
}

// NewBranches is for stems of a length above 0 and below the level. It returns nil if the meter stops.
func (p *Plan) NewBranches(m *budget.Meter, stemLength int) *Branches {
	tails := p.planFull(p.dim, p.depth-stemLength)
	if !m.Reserve("this signature", p.branchBytes(stemLength)-tails.LaneBytes()) {
		return nil
	}
	b := &Branches{whole: p, stemLength: stemLength, tails: tails.NewLanes(m)}
	if m.Stopped() {
		return nil
	}
	b.prefixes, b.inverse, b.letter = aligned[vector](stemLength+1), inverses(p.depth), &aligned[row](1)[0]
	for length := range stemLength {
		b.horner = append(b.horner, aligned[row](p.depth-length))
	}
	b.horner = append(b.horner, b.tails.horner[0])
	setRootRows(b.horner[0], b.inverse)
	return b
}

// Run writes the branches into their signatures. All the branches of a signature fill it. An overflow stops the meter.
func (b *Branches) Run(branches []Branch) {
	b.points = b.points[:0]
	for _, branch := range branches {
		b.points = append(b.points, branch.Points)
	}
	clear(b.prefixes)
	b.prefixes[0] = broadcast(1)
	b.tails.Reset()
	segments := b.tails.mostSegments(b.points)
	for done := 0; done < segments && !b.tails.m.Stopped(); done += fused {
		n := min(fused, segments-done)
		b.tails.loadIncrements(b.points, done, n)
		b.advanceStems(branches, n)
		b.tails.descend(0, 0, n)
	}
	b.storeStems(branches)
	b.storeTails(branches)
}

// advanceStems advances the prefixes of the stems by n segments.
func (b *Branches) advanceStems(branches []Branch, n int) {
	p := b.whole
	for length := 1; length <= b.stemLength; length++ {
		for lane, branch := range branches {
			channel := branch.Stem / p.Stems(b.stemLength-length) % p.dim
			increments := &b.tails.increments[channel]
			for segment := range increments[:n] {
				b.letter[segment][lane] = increments[segment][lane]
			}
		}
		p.inner(&b.prefixes[length], b.letter, &b.horner[length-1][0], &b.horner[length][0], &b.inverse[0], p.depth-length, n)
	}
}

// storeStems lets the first branch with a prefix write its coordinate, so that no two threads do.
func (b *Branches) storeStems(branches []Branch) {
	p := b.whole
	for length := range b.prefixes {
		sharing := p.Stems(b.stemLength - length)
		for lane, branch := range branches {
			if branch.Stem%sharing != 0 {
				continue
			}
			x := b.prefixes[length][lane]
			branch.Signature[p.starts[length]+branch.Stem/sharing] = algebra.Float(x)
			if 0*x != 0 {
				b.tails.m.Fail(ErrOverflow)
			}
		}
	}
}

// storeTails copies each level of a branch, which is one run of its signature.
func (b *Branches) storeTails(branches []Branch) {
	for level := 1; level <= b.tails.depth; level++ {
		count := b.tails.Stems(level)
		b.rows = b.rows[:0]
		for _, branch := range branches {
			b.rows = append(b.rows, branch.Signature[b.whole.starts[b.stemLength+level]+branch.Stem*count:])
		}
		b.tails.storeRun(b.rows, b.tails.state[b.tails.starts[level]:][:count])
	}
}
