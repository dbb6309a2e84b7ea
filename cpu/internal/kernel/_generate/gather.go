package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func gatherGroups(set isa) {
	build.TEXT("gather"+set.name, build.NOSPLIT, "func(places [][8]uint16, src []float64, dst []Lanes)")
	build.Pragma("noescape")
	places, left := load(build.Param("places").Base()), load(build.Param("places").Len())
	src, dst := load(build.Param("src").Base()), load(build.Param("dst").Base())
	pair := func(lane int) (first, second reg.Register) {
		first, second = build.GP64(), build.GP64()
		build.MOVWQZX(operand.Mem{Base: places, Disp: 2 * lane}, first)
		build.MOVWQZX(operand.Mem{Base: places, Disp: 2*lane + 2}, second)
		return first, second
	}
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef("done"))
	build.Label("group")
	for part := range set.parts {
		build.VMOVNTPD(gather(set, part, src, pair), set.part(operand.Mem{Base: dst}, part))
	}
	build.ADDQ(operand.U8(2*lanes), places)
	build.ADDQ(operand.U8(groupBytes), dst)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("group"))
	build.Label("done")
	// Such stores are not ordered with the ones that tell other threads of them.
	build.SFENCE()
	end()
}
