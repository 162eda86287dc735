package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) mulAdds() {
	function("mulAdds"+s.name, "z, base, x, y *vector, n int")
	z, base, x, y := param("z"), param("base"), param("x"), param("y")
	repeat("vector", param("n"), func() {
		s.parts(func(offset int) {
			sum := s.load(at(base, offset))
			build.VFMADD231PD(at(y, offset), s.load(at(x, offset)), sum)
			build.VMOVUPD(sum, at(z, offset))
		})
		advance(vectorBytes, z, base, x, y)
	})
	end()
}

func (s isa) addScaled() {
	function("addScaled"+s.name, "z, x *vector, factor float64, n int")
	z, x, factor := param("z"), param("x"), s.register()
	build.VBROADCASTSD(build.Load(build.Param("factor"), build.XMM()), factor)
	repeat("vector", param("n"), func() {
		s.parts(func(offset int) {
			sum := s.load(at(z, offset))
			build.VFMADD231PD(at(x, offset), factor, sum)
			build.VMOVUPD(sum, at(z, offset))
		})
		advance(vectorBytes, z, x)
	})
	end()
}

func (s isa) runningSums() {
	function("runningSums"+s.name, "z, sum, x, y *vector, n, direction int")
	home, stride := param("sum"), param("direction")
	build.IMUL3Q(operand.U8(vectorBytes), stride, stride)
	s.parts(func(offset int) {
		sum, z, x, y := s.load(at(home, offset)), param("z"), param("x"), param("y")
		repeat(fmt.Sprint("vector", offset), param("n"), func() {
			build.VMOVUPD(sum, at(z, offset))
			build.VFMADD231PD(at(y, offset), s.load(at(x, offset)), sum)
			for _, pointer := range []reg.Register{z, x, y} {
				build.ADDQ(stride, pointer)
			}
		})
		build.VMOVUPD(sum, at(home, offset))
	})
	end()
}
