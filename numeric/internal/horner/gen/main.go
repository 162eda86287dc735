// Command gen writes the vector kernels of package horner, whose Go twins define them.
// It is a module of its own, so that sigcalc does not depend on avo.
package main

import (
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	floatBytes  = 8
	placeBytes  = 4
	lanes       = 8
	vectorBytes = lanes * floatBytes
	rowBytes    = 32 * vectorBytes
	burstBytes  = 16 * vectorBytes
	stride      = 8 // the segments that a move keeps in registers
)

// isa is an instruction set. AVX2 takes each vector in two halves.
type isa struct {
	name      string
	bytes     int
	registers int
	register  func() reg.VecVirtual
	// tallestTile is the most middle coordinates in a tile that is not a whole square.
	tallestTile int
}

func main() {
	build.ConstraintExpr("!purego")
	gather()
	gatherWide()
	loadRows()
	storeRows()
	for _, set := range []isa{{"AVX2", 32, 16, build.YMM, 1}, {"AVX512", 64, 32, build.ZMM, 3}} {
		set.inner()
		set.tiles()
		set.moves()
		set.chains()
		set.fans()
		set.sums()
		set.mulAdds()
		set.addScaled()
		set.runningSums()
		set.outer()
	}
	build.Generate()
}

// function starts a kernel. avo knows only predeclared types, which the kernels' types are aliases of.
func function(name, params string) {
	params = strings.NewReplacer("*row", "*[32][8]float64", "*burst", "*[16][8]float64", "*vector", "*[8]float64",
		"*sum", "*[3]int32", "*term", "*[2]int32", "*move", "*[6]int32").Replace(params)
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

func (s isa) loadAll(homes []operand.Mem) (values []reg.VecVirtual) {
	for _, home := range homes {
		values = append(values, s.load(home))
	}
	return values
}

func storeAll(values []reg.VecVirtual, homes []operand.Mem) {
	for i, home := range homes {
		build.VMOVUPD(values[i], home)
	}
}

// parts emits body once for each part of a vector.
func (s isa) parts(body func(offset int)) {
	for offset := 0; offset < vectorBytes; offset += s.bytes {
		body(offset)
	}
}

// scaledIndex returns an int32 from memory, times a power of two.
func scaledIndex(m operand.Mem, factor int) reg.Register {
	index := build.GP64()
	build.MOVL(m, index.As32())
	if factor > 1 {
		build.SHLQ(operand.U8(bits.TrailingZeros(uint(factor))), index)
	}
	return index
}

func indexed(base, offset reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: offset, Scale: 1}
}
