package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// inner leaves out the factor 1 of the first row.
func (s isa) inner() {
	function("inner"+s.name, "own *vector, increment, in, out *row, inverse *vector, rows, n int")
	address, rows, inverse := param("own"), param("rows"), param("inverse")
	s.parts(func(offset int) {
		label := func(name string) string { return fmt.Sprint(name, offset) }
		own := s.load(at(address, offset))
		increment, in, out := param("increment"), param("in"), param("out")
		repeat(label("segment"), param("n"), func() {
			x := s.load(at(increment, offset))
			horner := func(from operand.Mem) reg.VecVirtual {
				h := s.load(from)
				build.VFMADD213PD(own, x, h)
				return h
			}
			build.TESTQ(rows, rows)
			build.JZ(operand.LabelRef(label("advance")))
			build.VMOVUPD(horner(at(in, rowBytes+offset)), at(out, offset))
			left, from, to, factor := copyOf(rows), copyOf(in), copyOf(out), copyOf(inverse)
			build.DECQ(left)
			build.JZ(operand.LabelRef(label("advance")))
			repeat(label("row"), left, func() {
				advance(rowBytes, from, to)
				advance(vectorBytes, factor)
				h := horner(at(from, rowBytes+offset))
				build.VMULPD(at(factor, offset), h, h)
				build.VMOVUPD(h, at(to, offset))
			})
			build.Label(label("advance"))
			build.VFMADD231PD(at(in, offset), x, own)
			advance(vectorBytes, increment, in, out)
		})
		build.VMOVUPD(own, at(address, offset))
	})
	end()
}

// tiles emits the squares of the dimensions that fit the registers, and the tiles that larger ones are cut into.
func (s isa) tiles() {
	const widest, narrowestTall, spareRegisters = 8, 4, 3
	for width := 1; width <= widest; width++ {
		s.tile(1, width)
		for height := 2; height <= s.tallestTile && width >= narrowestTall; height++ {
			s.tile(height, width)
		}
	}
	for dim := 2; dim*dim+dim+spareRegisters <= s.registers; dim++ {
		s.tile(dim, dim)
	}
}

// tile keeps height middle coordinates and height × width top ones in registers.
func (s isa) tile(height, width int) {
	function(fmt.Sprintf("tile%dx%d%s", height, width, s.name), "middle, top *vector, left, right, in *row, dim, n int")
	middle, stride := param("middle"), param("dim")
	build.IMUL3Q(operand.U8(vectorBytes), stride, stride)
	tops := []reg.Register{param("top")}
	for range height - 1 {
		next := copyOf(tops[len(tops)-1])
		build.ADDQ(stride, next)
		tops = append(tops, next)
	}
	s.parts(func(offset int) {
		var homes []operand.Mem
		for a := range height {
			homes = append(homes, at(middle, a*vectorBytes+offset))
		}
		for _, top := range tops {
			for b := range width {
				homes = append(homes, at(top, b*vectorBytes+offset))
			}
		}
		var sums []reg.VecVirtual
		for _, home := range homes {
			sums = append(sums, s.load(home))
		}
		left, right, in := param("left"), param("right"), param("in")
		repeat(fmt.Sprint("segment", offset), param("n"), func() {
			s.advanceTile(sums[:height], sums[height:], at(left, offset), at(right, offset), at(in, offset))
			advance(vectorBytes, left, right, in)
		})
		for i, home := range homes {
			build.VMOVUPD(sums[i], home)
		}
	})
	end()
}

// advanceTile takes one segment: the top coordinates gain the outer product of the middle's Horner values and the increments.
func (s isa) advanceTile(middles, tops []reg.VecVirtual, left, right, in operand.Mem) {
	width := len(tops) / len(middles)
	var horners []reg.VecVirtual
	for a, middle := range middles {
		x, h := s.load(left.Offset(a*rowBytes)), s.load(in.Offset(rowBytes))
		build.VFMADD213PD(middle, x, h)
		build.VFMADD231PD(in, x, middle)
		horners = append(horners, h)
	}
	for b := range width {
		y := s.load(right.Offset(b * rowBytes))
		for a, h := range horners {
			build.VFMADD231PD(y, h, tops[a*width+b])
		}
	}
}
