package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fans emits a kernel for each length that gains by one and fits the registers. A vector must be one register.
func (s isa) fans() {
	const shortest = 11
	if s.bytes != vectorBytes {
		return
	}
	for length := shortest; length+together+1 <= s.registers; length++ {
		s.shares(length)
	}
	s.addShares()
}

// shares keeps those of one segment in registers.
func (s isa) shares(length int) {
	function(fmt.Sprint("shares", length, s.name), "out, in, powers, remaining *burst, n int")
	out, in, powers, remaining := param("out"), param("in"), param("powers"), param("remaining")
	repeat("segment", param("n"), func() {
		shares := make([]reg.VecVirtual, length)
		for k := range shares {
			shares[k] = s.load(at(in, k*burstBytes))
			if k > 0 {
				build.VMULPD(at(powers, k*burstBytes), shares[k], shares[k])
			}
		}
		for top := length - 1; top >= 1; top -= together {
			s.shift(shares[:top+1], at(remaining, 0))
		}
		for k, share := range shares {
			build.VMOVUPD(share, at(out, k*burstBytes))
		}
		advance(vectorBytes, out, in, powers, remaining)
	})
	end()
}

// addShares keeps the increments in registers, and sums in four parts that need not wait for each other.
func (s isa) addShares() {
	const parts = 4
	function("addShares"+s.name, "state *vector, places *int32, shares, head *burst, length int")
	state, places, shares := param("state"), param("places"), param("shares")
	increments := s.loadAll(homes([]reg.Register{param("head")}, burstBytes/vectorBytes, 0))
	repeat("coordinate", param("length"), func() {
		var sums [parts]reg.VecVirtual
		for segment, increment := range increments {
			share := at(shares, segment*vectorBytes)
			if segment < parts {
				sums[segment] = s.register()
				build.VMULPD(share, increment, sums[segment])
			} else {
				build.VFMADD231PD(share, increment, sums[segment%parts])
			}
		}
		home := indexed(state, scaledIndex(at(places, 0), vectorBytes))
		build.VADDPD(sums[1], sums[0], sums[0])
		build.VADDPD(sums[3], sums[2], sums[2])
		build.VADDPD(sums[2], sums[0], sums[0])
		build.VADDPD(home, sums[0], sums[0])
		build.VMOVUPD(sums[0], home)
		advance(placeBytes, places)
		advance(burstBytes, shares)
	})
	end()
}

// shift is [isa.advanceChain] for a segment that moves the repeated letter alone.
func (s isa) shift(coords []reg.VecVirtual, scaled operand.Mem) {
	top := len(coords) - 1
	sums := map[int]reg.VecVirtual{}
	for r := top - 1; r >= 0; r-- {
		factor := s.load(scaled.Offset(r * burstBytes))
		for n := top; n > r && n > top-together; n-- {
			if n == r+1 {
				sums[n] = s.register()
				build.VMOVAPD(coords[0], sums[n])
			}
			if r == 0 {
				build.VFMADD231PD(factor, sums[n], coords[n])
			} else {
				build.VFMADD132PD(factor, coords[n-r], sums[n])
			}
		}
	}
}
