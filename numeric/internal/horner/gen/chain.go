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
	const placeBytes = 4
	function(fmt.Sprint("chain", length, s.name), "state *vector, places *int32, in, head, scaled *burst")
	state, places := param("state"), param("places")
	s.parts(func(offset int) {
		home := func(k int) operand.Mem {
			return indexed(state, scaledIndex(at(places, k*placeBytes), vectorBytes)).Offset(offset)
		}
		coords := make([]reg.VecVirtual, length)
		for k := range coords {
			coords[k] = s.load(home(k))
		}
		in, head, scaled, segments := param("in"), param("head"), param("scaled"), build.GP64()
		build.MOVQ(operand.U32(burst), segments)
		repeat(fmt.Sprint("segment", offset), segments, func() {
			increment := s.load(at(head, offset))
			for top := length - 1; top >= 0; top -= together {
				s.advanceChain(coords[:top+1], increment, at(in, offset), at(scaled, offset))
			}
			advance(vectorBytes, in, head, scaled)
		})
		for k, coord := range coords {
			build.VMOVUPD(coord, home(k))
		}
	})
	end()
}

// advanceChain advances the last few of these coordinates by one segment. The sum for
// coordinate n reads the old coordinates 0 to n, so in each round the highest goes first.
func (s isa) advanceChain(coords []reg.VecVirtual, increment reg.VecVirtual, in, scaled operand.Mem) {
	top := len(coords) - 1
	sums := map[int]reg.VecVirtual{}
	for k, coord := range coords {
		for n := top; n >= k && n > top-together; n-- {
			var factor operand.Op = scaled.Offset((n - k) * burstBytes)
			if k == 0 {
				sums[n], factor = s.load(in.Offset(n*burstBytes)), increment
			}
			if k == n {
				build.VFMADD231PD(factor, sums[n], coord)
			} else {
				build.VFMADD132PD(factor, coord, sums[n])
			}
		}
	}
}
