package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// cell emits the work on one vector of cells, with every sum written out.
type cell struct {
	isa
	terms  int
	strip  operand.Mem
	noSign reg.VecVirtual
}

func (s isa) cross(terms int, noSign operand.Mem) {
	function(fmt.Sprint("cross", terms, s.name), "strip, products *[8]float64, edges *float64, stride, direction, n int")
	strip, g, edges := param("strip"), param("products"), param("edges")
	stride, edgeStep, gStep := inBytes("stride"), inBytes("direction"), inBytes("direction")
	build.SHLQ(operand.U8(3), gStep)
	c := cell{isa: s, terms: terms, noSign: s.broadcast(noSign)}
	repeat("step", param("n"), func() {
		s.parts(func(at func(reg.Register) operand.Mem) {
			c.strip = at(strip)
			eachEdge := func(visit func(n int, home operand.Mem)) {
				edge := copyOf(edges)
				for n := 1; n <= terms; n++ {
					visit(n, at(edge))
					build.ADDQ(stride, edge)
				}
			}
			c.powers(at(g))
			eachEdge(func(n int, home operand.Mem) { build.VMOVUPD(s.load(home), c.field(bottomField, n)) })
			top := c.opposite(bottomField, leftField)
			eachEdge(func(n int, home operand.Mem) { build.VMOVUPD(top[n], home) })
			c.note(bottomField, top)
			right := c.opposite(leftField, bottomField)
			c.note(leftField, right)
			for n := 1; n <= terms; n++ {
				build.VMOVUPD(right[n], c.field(leftField, n))
			}
			c.moveCorner()
		})
		build.ADDQ(gStep, g)
		build.ADDQ(edgeStep, edges)
	})
	end()
}

func (c cell) field(place, n int) operand.Mem { return c.strip.Offset((place + n) * vectorBytes) }

// powers stores g^n and g^n/n!.
func (c cell) powers(home operand.Mem) {
	g, power, scaled := c.load(home), c.load(home), c.register()
	for n := 1; n <= c.terms; n++ {
		if n > 1 {
			build.VMULPD(g, power, power)
		}
		build.VMOVUPD(power, c.field(powerField, n))
		if n < c.terms {
			build.VMULPD(c.field(inverseField, n), power, scaled)
			build.VMOVUPD(scaled, c.field(scaledField, n))
		}
	}
}

// kernelAt returns 1 + corner.
func (c cell) kernelAt(corner reg.VecVirtual) reg.VecVirtual {
	build.VADDPD(c.field(inverseField, 0), corner, corner)
	return corner
}

// opposite returns the derivatives, from the first on, along the edge opposite to own.
func (c cell) opposite(own, other int) []reg.VecVirtual {
	sums := make([]reg.VecVirtual, c.terms+1)
	k := c.kernelAt(c.load(c.field(cornerField, 0)))
	for n := 1; n <= c.terms; n++ {
		sums[n] = c.register()
		build.VMULPD(c.field(inverseField, n), k, sums[n])
	}
	for j := 1; j < c.terms; j++ {
		x := c.load(c.field(other, j))
		for n := 1; n+j <= c.terms; n++ {
			build.VFMADD231PD(c.field(inverseField, n+j), x, sums[n])
		}
	}
	for n := 1; n <= c.terms; n++ {
		build.VMULPD(c.field(powerField, n), sums[n], sums[n])
	}
	for j := 1; j <= c.terms; j++ {
		x := c.load(c.field(own, j))
		build.VADDPD(x, sums[j], sums[j])
		for n := j + 1; n <= c.terms; n++ {
			build.VFMADD231PD(c.field(scaledField, n-j), x, sums[n])
		}
	}
	return sums
}

func (c cell) abs(x operand.Op) reg.VecVirtual {
	size := c.register()
	build.VANDPD(x, c.noSign, size)
	return size
}

func (c cell) raise(place int, x reg.VecVirtual) {
	size := c.abs(x)
	build.VMAXPD(c.field(place, 0), size, size)
	build.VMOVUPD(size, c.field(place, 0))
}

// note records the sizes on an edge and on its opposite.
func (c cell) note(own int, opposite []reg.VecVirtual) {
	c.raise(slopeField, opposite[1])
	last := c.abs(opposite[c.terms])
	build.VADDPD(c.abs(c.field(own, c.terms)), last, last)
	build.VFMADD213PD(c.field(droppedField, 0), c.abs(c.field(powerField, 1)), last)
	build.VMOVUPD(last, c.field(droppedField, 0))
}

func (c cell) moveCorner() {
	rise := c.register()
	build.VXORPD(rise, rise, rise)
	for n := c.terms; n >= 1; n-- {
		build.VFMADD231PD(c.field(inverseField, n), c.load(c.field(bottomField, n)), rise)
	}
	build.VADDPD(c.field(cornerField, 0), rise, rise)
	build.VMOVUPD(rise, c.field(cornerField, 0))
	c.raise(valueField, c.kernelAt(rise))
}
