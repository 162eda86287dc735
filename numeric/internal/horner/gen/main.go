// Command gen writes the vector kernels of package horner, whose Go twins define them.
// It is a module of its own, so that sigcalc does not depend on avo.
package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vectorBytes = 64
	rowBytes    = 16 * vectorBytes
)

// isa is an instruction set. AVX2 takes each vector in two halves.
type isa struct {
	name      string
	bytes     int
	registers int
	register  func() reg.VecVirtual
}

func main() {
	build.ConstraintExpr("!purego")
	gather()
	for _, set := range []isa{{"AVX2", 32, 16, build.YMM}, {"AVX512", 64, 32, build.ZMM}} {
		set.inner()
		set.scale()
		set.steps()
		for width := 1; width <= 8; width++ {
			set.tile(1, width)
		}
		for dim := 2; dim*dim+dim+3 <= set.registers && dim <= 4; dim++ {
			set.tile(dim, dim)
		}
	}
	build.Generate()
}

// function starts a kernel. avo knows only predeclared types, which the kernels' types are aliases of.
func function(name, params string) {
	params = strings.NewReplacer("*row", "*[16][8]float64", "*vector", "*[8]float64", "*step", "*[4]int32").Replace(params)
	build.TEXT(name, build.NOSPLIT, "func("+params+")")
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func copyOf(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p)
	}
}

// repeat emits a loop that runs body count times, for a count above 0.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func (s isa) load(m operand.Mem) reg.VecVirtual {
	v := s.register()
	build.VMOVUPD(m, v)
	return v
}

// parts emits body once for each part of a vector.
func (s isa) parts(body func(offset int)) {
	for offset := 0; offset < vectorBytes; offset += s.bytes {
		body(offset)
	}
}

// gather loads four lanes at a time, and keeps the previous point of the channel in registers.
func gather() {
	function("gatherAVX2", "out *row, sources *[8]*float64, dim, n int")
	stride := param("dim")
	build.SHLQ(operand.U8(3), stride)
	for half := range 2 {
		var sources [4]reg.Register
		table := param("sources")
		for i := range sources {
			sources[i] = build.GP64()
			build.MOVQ(at(table, 8*(4*half+i)), sources[i])
		}
		point := func(offset reg.Register) reg.VecVirtual {
			low, high := build.YMM(), build.XMM()
			for i, pair := range []reg.Register{low.AsX(), high} {
				build.VMOVSD(operand.Mem{Base: sources[2*i], Index: offset, Scale: 1}, pair)
				build.VMOVHPD(operand.Mem{Base: sources[2*i+1], Index: offset, Scale: 1}, pair, pair)
			}
			build.VINSERTF128(operand.U8(1), high, low, low)
			return low
		}
		row, channel := param("out"), build.GP64()
		build.XORQ(channel, channel)
		repeat(fmt.Sprint("channel", half), param("dim"), func() {
			offset, out := copyOf(channel), copyOf(row)
			previous := point(offset)
			repeat(fmt.Sprint("segment", half), param("n"), func() {
				build.ADDQ(stride, offset)
				next := point(offset)
				build.VSUBPD(previous, next, previous)
				build.VMOVUPD(previous, at(out, 32*half))
				build.VMOVAPD(next, previous)
				advance(vectorBytes, out)
			})
			advance(8, channel)
			advance(rowBytes, row)
		})
	}
	end()
}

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

// tile keeps height middle coordinates and height × width top ones in registers.
func (s isa) tile(height, width int) {
	function(fmt.Sprintf("tile%dx%d%s", height, width, s.name), "middle, top *vector, left, right, in *row, n int")
	middle, top := param("middle"), param("top")
	s.parts(func(offset int) {
		var homes []operand.Mem
		for a := range height {
			homes = append(homes, at(middle, a*vectorBytes+offset))
		}
		for i := range height * width {
			homes = append(homes, at(top, i*vectorBytes+offset))
		}
		var sums []reg.VecVirtual
		for _, home := range homes {
			sums = append(sums, s.load(home))
		}
		left, right, in := param("left"), param("right"), param("in")
		repeat(fmt.Sprint("segment", offset), param("n"), func() {
			// A square tile uses each increment many times, so it loads them once if there is room.
			preload := height > 1 && len(sums)+width+3 <= s.registers
			increments := make([]operand.Op, width)
			for b := range increments {
				increments[b] = at(right, b*rowBytes+offset)
				if preload {
					increments[b] = s.load(at(right, b*rowBytes+offset))
				}
			}
			for a := range height {
				x, ok := increments[a].(reg.VecVirtual)
				if !ok {
					x = s.load(at(left, a*rowBytes+offset))
				}
				h := s.load(at(in, rowBytes+offset))
				build.VFMADD213PD(sums[a], x, h)
				build.VFMADD231PD(at(in, offset), x, sums[a])
				for b, y := range increments {
					build.VFMADD231PD(y, h, sums[height+a*width+b])
				}
			}
			advance(vectorBytes, left, right, in)
		})
		for i, home := range homes {
			build.VMOVUPD(sums[i], home)
		}
	})
	end()
}

func (s isa) scale() {
	function("scale"+s.name, "out, increment, inverse *vector, dim, depth int")
	out, inverse := param("out"), param("inverse")
	repeat("factor", param("depth"), func() {
		factor, increment := s.load(at(inverse, 0)), param("increment")
		repeat("channel", param("dim"), func() {
			s.parts(func(offset int) {
				product := s.register()
				build.VMULPD(at(increment, offset), factor, product)
				build.VMOVUPD(product, at(out, offset))
			})
			advance(rowBytes, increment)
			advance(vectorBytes, out)
		})
		advance(vectorBytes, inverse)
	})
	end()
}

func (s isa) steps() {
	function("steps"+s.name, "registers, scaled *vector, program *step, count int")
	registers, scaled, program := param("registers"), param("scaled"), param("program")
	repeat("step", param("count"), func() {
		var operands [4]operand.Mem // to, base, from, by
		for i, array := range []reg.Register{registers, registers, registers, scaled} {
			index := build.GP64()
			build.MOVL(at(program, 4*i), index.As32())
			build.SHLQ(operand.U8(6), index)
			operands[i] = operand.Mem{Base: array, Index: index, Scale: 1}
		}
		s.parts(func(offset int) {
			sum := s.load(operands[1].Offset(offset))
			build.VFMADD231PD(operands[3].Offset(offset), s.load(operands[2].Offset(offset)), sum)
			build.VMOVUPD(sum, operands[0].Offset(offset))
		})
		advance(16, program)
	})
	end()
}
