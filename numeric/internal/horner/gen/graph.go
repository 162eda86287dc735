package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of a move, as byte offsets.
const (
	moveOwn = 4 * iota
	moveIn
	moveOut
	moveChannel
	moveHeight
	moveAdds
	moveBytes
)

func (s isa) moves() {
	function("moves"+s.name, "state *vector, horner *burst, increments, inverse *vector, moves *move, count int")
	state, horner, increments, move := param("state"), param("horner"), param("increments"), param("moves")
	repeat("move", param("count"), func() {
		own := indexed(state, scaledIndex(at(move, moveOwn), vectorBytes))
		channel := scaledIndex(at(move, moveChannel), rowBytes)
		build.ADDQ(increments, channel)
		build.CMPL(at(move, moveAdds), operand.U8(0))
		build.JNE(operand.LabelRef("adds"))
		s.parts(func(offset int) { s.move(move, horner, own.Offset(offset), at(channel, offset), offset, false) })
		build.JMP(operand.LabelRef("next"))
		build.Label("adds")
		s.parts(func(offset int) { s.move(move, horner, own.Offset(offset), at(channel, offset), offset, true) })
		build.Label("next")
		advance(moveBytes, move)
	})
	end()
}

// move keeps in registers the value of the coordinate before each segment and, if there is room, the increments.
func (s isa) move(move, horner reg.Register, own, channel operand.Mem, offset int, adds bool) {
	label := func(name string) string { return fmt.Sprint(name, offset, "_", adds) }
	in := scaledIndex(at(move, moveIn), burstBytes)
	build.ADDQ(horner, in)
	var increments [burst]operand.Op
	for segment := range increments {
		increments[segment] = channel.Offset(segment * vectorBytes)
		if s.registers > 2*burst {
			increments[segment] = s.load(channel.Offset(segment * vectorBytes))
		}
	}
	var before [burst + 1]reg.VecVirtual
	term := func(segment int) reg.VecVirtual {
		h := s.load(at(in, segment*vectorBytes+offset))
		if before[segment] == nil {
			build.VMULPD(increments[segment], h, h)
		} else {
			build.VFMADD132PD(increments[segment], before[segment], h)
		}
		return h
	}
	if !adds {
		before[0] = s.load(own)
	}
	for segment := range burst {
		before[segment+1] = term(segment)
	}
	if adds {
		build.VADDPD(own, before[burst], before[burst])
	}
	build.VMOVUPD(before[burst], own)

	height := build.GP64()
	build.MOVL(at(move, moveHeight), height.As32())
	build.TESTQ(height, height)
	build.JZ(operand.LabelRef(label("done")))
	out, inverse := scaledIndex(at(move, moveOut), burstBytes), param("inverse")
	build.ADDQ(horner, out)
	repeat(label("row"), height, func() {
		advance(burstBytes, in)
		factor := s.load(at(inverse, 0))
		for segment := range burst {
			h, home := term(segment), at(out, segment*vectorBytes+offset)
			if adds {
				build.VFMADD213PD(home, factor, h)
			} else {
				build.VMULPD(factor, h, h)
			}
			build.VMOVUPD(h, home)
		}
		advance(burstBytes, out)
		advance(vectorBytes, inverse)
	})
	build.Label(label("done"))
}
