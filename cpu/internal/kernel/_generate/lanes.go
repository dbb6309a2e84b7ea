package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vec is one part of a group, in a register.
type vec = reg.VecVirtual

// loop emits the body of a kernel on kernel.Operands, for one part of a group.
type loop struct {
	set      isa
	operands gotypes.Component
	part     int
	vectors  map[string]operand.Mem
}

var streams = map[string]bool{"Cost": true, "Lower": true, "Upper": true, "Metric": true}

// overGroups emits a kernel that runs body on each group of the named operands.
func overGroups(set isa, name string, uses []string, body func(l *loop)) {
	l := &loop{set: set, operands: begin(name+set.name, "func(o *Operands)"), vectors: map[string]operand.Mem{}}
	offset, size := build.GP64(), load(l.operands.Field("Groups"))
	build.XORQ(offset, offset)
	build.SHLQ(operand.U8(6), size)
	var advance []func()
	for _, name := range uses {
		field := l.operands.Field(name)
		if !streams[name] {
			l.vectors[name] = operand.Mem{Base: load(field.Base()), Index: offset, Scale: 1}
			continue
		}
		step, stride := load(field.Field("Step")), build.AllocLocal(8)
		build.SHLQ(operand.U8(6), step)
		build.MOVQ(step, stride)
		at := load(field.Field("Values").Base())
		l.vectors[name] = operand.Mem{Base: at}
		advance = append(advance, func() { build.ADDQ(stride, at) })
	}
	l.vectors["Alpha"] = address(l.operands.Field("Alpha").Index(0))
	l.vectors["Beta"] = address(l.operands.Field("Beta").Index(0))

	build.Label("group")
	for l.part = range set.parts {
		body(l)
	}
	for _, next := range advance {
		next()
	}
	build.ADDQ(operand.U8(groupBytes), offset)
	build.CMPQ(offset, size)
	build.JB(operand.LabelRef("group"))
	end()
}

// at returns an operand in memory, for the last argument of an operation.
func (l *loop) at(name string) operand.Mem { return l.set.part(l.vectors[name], l.part) }

func (l *loop) get(name string) vec {
	v := l.set.register()
	build.VMOVUPD(l.at(name), v)
	return v
}

func (l *loop) put(name string, v vec) { build.VMOVUPD(v, l.at(name)) }

func (l *loop) sum(i int) operand.Mem {
	return l.set.part(address(l.operands.Field("Sums").Index(i).Index(0)), l.part)
}

// accumulate adds v to Sums[i].
func (l *loop) accumulate(i int, v vec) { build.VMOVUPD(l.add(v, l.sum(i)), l.sum(i)) }

func (l *loop) apply(instruction func(...operand.Op), a vec, b operand.Op) vec {
	v := l.set.register()
	instruction(b, a, v)
	return v
}

func (l *loop) add(a vec, b operand.Op) vec { return l.apply(build.VADDPD, a, b) }
func (l *loop) sub(a vec, b operand.Op) vec { return l.apply(build.VSUBPD, a, b) }
func (l *loop) mul(a vec, b operand.Op) vec { return l.apply(build.VMULPD, a, b) }
func (l *loop) div(a vec, b operand.Op) vec { return l.apply(build.VDIVPD, a, b) }

// If either argument of min or max is NaN, the result is b.
func (l *loop) min(a, b vec) vec { return l.apply(build.VMINPD, a, b) }
func (l *loop) max(a, b vec) vec { return l.apply(build.VMAXPD, a, b) }

func (l *loop) abs(v vec) vec { return l.max(v, l.sub(l.set.zero(), v)) }

var infinity *operand.Mem

func (l *loop) isInf(v vec) condition {
	if infinity == nil {
		m := build.ConstData("infinity", operand.U64(math.Float64bits(math.Inf(1))))
		infinity = &m
	}
	inf := l.set.register()
	build.VBROADCASTSD(*infinity, inf)
	return l.compare(l.abs(v), equal, inf)
}

// condition is a mask register with AVX-512, and a vector of bits with AVX2.
type condition = reg.Register

// The predicates of VCMPPD that behave as Go's operators do on NaN.
const (
	equal    operand.U8 = 0x00
	notEqual operand.U8 = 0x04
	less     operand.U8 = 0x11
	greater  operand.U8 = 0x1e
)

func (l *loop) compare(a vec, predicate operand.U8, b operand.Op) condition {
	var c condition = build.K()
	if l.set == avx2 {
		c = l.set.register()
	}
	build.VCMPPD(predicate, b, a, c)
	return c
}

// or overwrites b.
func (l *loop) or(a, b condition) condition {
	if l.set == avx2 {
		build.VORPD(a, b, b)
	} else {
		build.KORB(a, b, b)
	}
	return b
}

func (l *loop) choose(c condition, then, otherwise vec) vec {
	v := l.set.register()
	if l.set == avx2 {
		build.VBLENDVPD(c, then, otherwise, v)
	} else {
		build.VBLENDMPD(then, otherwise, c, v)
	}
	return v
}

func (l *loop) when(c condition, v vec) vec   { return l.choose(c, v, l.set.zero()) }
func (l *loop) unless(c condition, v vec) vec { return l.choose(c, l.set.zero(), v) }
