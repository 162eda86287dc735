package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// together is the number of Horner sums that are interleaved, which keeps both multipliers busy.
const together = 8

// chains emits a kernel for each length that fits the registers.
func (s isa) chains() {
	const shortest = 3
	for length := shortest; length+together+1 <= s.registers; length++ {
		s.chain(length)
	}
}

// chain keeps all the coordinates of a chain in registers.
func (s isa) chain(length int) {
	function(fmt.Sprint("chain", length, s.name), "state *vector, places *int32, in, head, scaled *burst, n int")
	state, places := param("state"), param("places")
	s.parts(func(offset int) {
		home := func(k int) operand.Mem {
			return indexed(state, scaledIndex(at(places, k*placeBytes), vectorBytes)).Offset(offset)
		}
		coords := make([]reg.VecVirtual, length)
		for k := range coords {
			coords[k] = s.load(home(k))
		}
		for k := 0; k < length && offset == 0; k++ { // the coordinates of the next chain, which lie far apart
			build.PREFETCHT0(home(length + k))
		}
		in, head, scaled := param("in"), param("head"), param("scaled")
		repeat(fmt.Sprint("segment", offset), param("n"), func() {
			for top := length - 1; top >= 0; top -= together {
				s.advanceChain(coords[:top+1], at(in, offset), at(head, offset), at(scaled, offset))
			}
			advance(vectorBytes, in, head, scaled)
		})
		for k, coord := range coords {
			build.VMOVUPD(coord, home(k))
		}
	})
	end()
}

// advanceChain advances the last few of these coordinates by one segment. Round r multiplies
// all their Horner sums by the increment over r + 1, which is so loaded once. Only round 0 writes.
func (s isa) advanceChain(coords []reg.VecVirtual, in, head, scaled operand.Mem) {
	top := len(coords) - 1
	sums := map[int]reg.VecVirtual{}
	for r := top; r >= 0; r-- {
		var factor reg.VecVirtual
		if r < top {
			factor = s.load(scaled.Offset(r * burstBytes))
		}
		for n := top; n >= r && n > top-together; n-- {
			var by operand.Op = factor
			if n == r {
				sums[n], by = s.load(in.Offset(n*burstBytes)), head
			}
			if r == 0 {
				build.VFMADD231PD(by, sums[n], coords[n])
			} else {
				build.VFMADD132PD(by, coords[n-r], sums[n])
			}
		}
	}
}
