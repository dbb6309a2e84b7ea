package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of kernel.Step, and its shape kernel.Same.
const (
	baseAt, shapeAt, valuesAt, stepBytes = 0, 4, 6, 8

	sameShape = 1
)

// productShaped branches on each step's shape. Those of a regular model repeat
// from slice to slice, so the processor predicts them.
func productShaped(set isa, name string, masked bool) {
	s, fields := beginSlices(set, name, "Steps")
	mask := func(reg.VecVirtual) {}
	if masked {
		mask = masker(set, fields)
	}
	shapes, table := load(fields.Field("Shapes").Base()), load(fields.Field("Values").Base())
	s.each(func() {
		s.sum("step", set.parts, func(sums []reg.VecVirtual) {
			base, shape, values := build.GP64(), build.GP64(), build.GP64()
			build.MOVL(operand.Mem{Base: s.index, Disp: baseAt}, base.As32())
			build.MOVWQZX(operand.Mem{Base: s.index, Disp: shapeAt}, shape)
			build.MOVWQZX(operand.Mem{Base: s.index, Disp: valuesAt}, values)
			build.LEAQ(operand.Mem{Base: s.src, Index: base, Scale: 8}, base)
			build.SHLQ(operand.U8(6), values)
			accumulate := func(x func(part int) operand.Op) {
				for part, sum := range sums {
					term := set.register()
					build.VMOVUPD(set.part(operand.Mem{Base: table, Index: values, Scale: 1}, part), term)
					mask(term)
					build.VMULPD(x(part), term, term)
					build.VADDPD(term, sum, sum)
				}
			}
			build.CMPQ(shape, operand.U8(sameShape))
			build.JB(operand.LabelRef("adjacent"))
			build.JE(operand.LabelRef("same"))

			build.SHLQ(operand.U8(5), shape)
			build.ADDQ(shapes, shape)
			accumulate(func(part int) operand.Op { return gather(set, part, base, indexPair(shape)) })
			build.JMP(operand.LabelRef("next"))

			build.Label("same")
			x := set.register()
			build.VBROADCASTSD(operand.Mem{Base: base}, x)
			accumulate(func(int) operand.Op { return x })
			build.JMP(operand.LabelRef("next"))

			build.Label("adjacent")
			accumulate(func(part int) operand.Op { return set.part(operand.Mem{Base: base}, part) })

			build.Label("next")
			build.ADDQ(operand.U8(stepBytes), s.index)
		})
	})
}
