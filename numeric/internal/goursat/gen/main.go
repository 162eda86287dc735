// Command gen writes the vector routines of package goursat, whose Go twins define them.
// It is a module of its own, so that sigcalc does not depend on avo.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vectorBytes = 64
	maxTerms    = 12
)

// The places of the fields of goursat.strip, counted in vectors.
const (
	inverseField = iota * (maxTerms + 1)
	leftField
	bottomField
	powerField
	scaledField
	cornerField
	valueField   = cornerField + 1
	slopeField   = cornerField + 2
	droppedField = cornerField + 3
)

// isa is an instruction set. AVX2 takes each vector in two halves.
type isa struct {
	name     string
	bytes    int
	register func() reg.VecVirtual
}

func main() {
	build.ConstraintExpr("!purego")
	noSign := build.ConstData("noSign", operand.U64(math.MaxInt64))
	table := expm1Table()
	for _, set := range []isa{{"AVX2", 32, build.YMM}, {"AVX512", 64, build.ZMM}} {
		set.mulAdd()
		set.products()
		set.closeness(table)
		for terms := 2; terms <= maxTerms; terms += 2 {
			set.cross(terms, noSign)
		}
	}
	build.Generate()
}

func function(name, params string) {
	build.TEXT(name, build.NOSPLIT, "func("+params+")")
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// inBytes loads a parameter that counts floats.
func inBytes(name string) reg.Register {
	r := param(name)
	build.SHLQ(operand.U8(3), r)
	return r
}

func copyOf(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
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

// parts emits a loop over the parts of a vector. The body adds the offset to its addresses.
func (s isa) parts(body func(at func(base reg.Register) operand.Mem)) {
	if s.bytes == vectorBytes {
		body(func(base reg.Register) operand.Mem { return operand.Mem{Base: base} })
		return
	}
	offset := build.GP64()
	build.XORQ(offset, offset)
	build.Label("part")
	body(func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Index: offset, Scale: 1} })
	build.ADDQ(operand.U32(s.bytes), offset)
	build.CMPQ(offset, operand.U32(vectorBytes))
	build.JNE(operand.LabelRef("part"))
}

func (s isa) mulAdd() {
	function("mulAdd"+s.name, "to, base, a, b *float64, vectors int")
	to, base, a, b := param("to"), param("base"), param("a"), param("b")
	repeat("vector", param("vectors"), func() {
		s.parts(func(at func(reg.Register) operand.Mem) {
			sum := s.load(at(base))
			build.VFMADD231PD(at(b), s.load(at(a)), sum)
			build.VMOVUPD(sum, at(to))
		})
		for _, pointer := range []reg.Register{to, base, a, b} {
			build.ADDQ(operand.U32(vectorBytes), pointer)
		}
	})
	end()
}

func (s isa) products() {
	function("products"+s.name, "out, rows *[8]float64, columns *float64, stride, dim, n int")
	g, rows, columns, stride := param("out"), param("rows"), param("columns"), inBytes("stride")
	repeat("step", param("n"), func() {
		s.parts(func(at func(reg.Register) operand.Mem) {
			sum, row, column := s.register(), copyOf(rows), copyOf(columns)
			build.VXORPD(sum, sum, sum)
			repeat("channel", param("dim"), func() {
				build.VFMADD231PD(at(column), s.load(at(row)), sum)
				build.ADDQ(operand.U32(vectorBytes), row)
				build.ADDQ(stride, column)
			})
			build.VMOVUPD(sum, at(g))
		})
		build.ADDQ(operand.U32(vectorBytes), g)
		build.ADDQ(operand.U32(8), columns)
	})
	end()
}
