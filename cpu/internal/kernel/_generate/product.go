package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes      = 8
	indexBytes = 4 * lanes
	// Each line of a stream of copies is read eight times, so if every third lane
	// fetches two lines ahead, few lines are missed.
	fetchEvery, fetchAhead = 3, 128
)

func products(set isa) {
	product(set, "product", storedValues, false)
	product(set, "productScattered", storedValues, true)
	product(set, "productCoded", codedValues, false)
	product(set, "productCodedScattered", codedValues, true)
	if set == avx512 {
		product(set, "productSmall", smallTableValues, false)
	}
	product(set, "productMasked", maskedValues, false)
	gatherGroups(set)
	productShaped(set, "productShaped", false)
	productShaped(set, "productShapedMasked", true)
	productWide(set, "productWide", false)
	productWide(set, "productWideMasked", true)
}

// values reads the entries of successive steps.
type values struct {
	read    func(part int) operand.Op
	advance func()
}

func storedValues(set isa, s gotypes.Component) values {
	at := load(s.Field("Values").Base())
	return values{
		func(part int) operand.Op { return set.part(operand.Mem{Base: at}, part) },
		func() { build.ADDQ(operand.U8(groupBytes), at) },
	}
}

// masker returns a function that applies Keep and Put to a register.
func masker(set isa, s gotypes.Component) func(reg.VecVirtual) {
	keep, put := set.register(), set.register()
	build.VBROADCASTSD(address(s.Field("Keep")), keep)
	build.VBROADCASTSD(address(s.Field("Put")), put)
	return func(v reg.VecVirtual) {
		build.VANDPD(keep, v, v)
		build.VORPD(put, v, v)
	}
}

func maskedValues(set isa, s gotypes.Component) values {
	stored, mask := storedValues(set, s), masker(set, s)
	read := func(part int) operand.Op {
		v := set.register()
		build.VMOVUPD(stored.read(part), v)
		mask(v)
		return v
	}
	return values{read, stored.advance}
}

func codedValues(set isa, s gotypes.Component) values {
	at, table := load(s.Field("Codes").Base()), load(s.Field("Table").Base())
	pair := func(lane int) (first, second reg.Register) {
		first, second = build.GP64(), build.GP64()
		build.MOVBQZX(operand.Mem{Base: at, Disp: lane}, first)
		build.MOVBQZX(operand.Mem{Base: at, Disp: lane + 1}, second)
		return first, second
	}
	return values{
		func(part int) operand.Op { return gather(set, part, table, pair) },
		func() { build.ADDQ(operand.U8(lanes), at) },
	}
}

func smallTableValues(set isa, s gotypes.Component) values {
	at, table := load(s.Field("Codes").Base()), operand.Mem{Base: load(s.Field("Table").Base())}
	low, high := set.register(), set.register()
	build.VMOVUPD(table, low)
	build.VMOVUPD(table.Offset(groupBytes), high)
	return values{
		func(int) operand.Op {
			v := set.register()
			build.VPMOVZXBQ(operand.Mem{Base: at}, v)
			build.VPERMI2PD(high, low, v)
			return v
		},
		func() { build.ADDQ(operand.U8(lanes), at) },
	}
}

// gather loads one part of a group from base, at the positions that pair gives
// for each two lanes. Single loads beat the gather instruction on AMD, and on
// Intel processors whose microcode mitigates Downfall.
func gather(set isa, part int, base reg.Register, pair func(lane int) (first, second reg.Register)) reg.VecVirtual {
	two := func(lane int, to reg.VecVirtual) reg.VecVirtual {
		first, second := pair(lane)
		build.VMOVSD(operand.Mem{Base: base, Index: first, Scale: 8}, to.AsX())
		build.VMOVHPD(operand.Mem{Base: base, Index: second, Scale: 8}, to.AsX(), to.AsX())
		return to
	}
	four := func(lane int) reg.VecVirtual {
		v := two(lane, set.register())
		build.VINSERTF128(operand.U8(1), two(lane+2, build.XMM()), v.AsY(), v.AsY())
		return v
	}
	v := four(4 * part)
	if set == avx512 {
		build.VINSERTF64X4(operand.U8(1), four(4).AsY(), v, v)
	}
	return v
}

// indexPair reads two indices with one load.
func indexPair(index reg.Register) func(lane int) (first, second reg.Register) {
	return func(lane int) (reg.Register, reg.Register) {
		first, second := build.GP64(), build.GP64()
		build.MOVQ(operand.Mem{Base: index, Disp: 4 * lane}, second)
		build.MOVL(second.As32(), first.As32())
		build.SHRQ(operand.U8(32), second)
		return first, second
	}
}

// sliceLoop is the loop over the slices of a product.
type sliceLoop struct {
	set                            isa
	lengths, left, index, src, dst reg.Register
}

// beginSlices takes the field of kernel.Slices that gives the positions.
func beginSlices(set isa, name, index string) (sliceLoop, gotypes.Component) {
	s := begin(name+set.name, "func(s *Slices, src, dst []Lanes)")
	return sliceLoop{
		set, load(s.Field("Lengths").Base()), load(s.Field("Lengths").Len()), load(s.Field(index).Base()),
		load(build.Param("src").Base()), load(build.Param("dst").Base()),
	}, s
}

// sum calls step for each step of the current slice, and appends the sums to dst.
func (s sliceLoop) sum(label string, count int, step func(sums []reg.VecVirtual)) {
	sums := make([]reg.VecVirtual, count)
	for i := range sums {
		sums[i] = s.set.zero()
	}
	steps := build.GP32()
	build.MOVL(operand.Mem{Base: s.lengths}, steps)
	build.TESTL(steps, steps)
	build.JZ(operand.LabelRef(label + "_end"))
	build.Label(label)
	step(sums)
	build.DECL(steps)
	build.JNZ(operand.LabelRef(label))
	build.Label(label + "_end")
	for i, sum := range sums {
		build.VMOVUPD(sum, s.set.part(operand.Mem{Base: s.dst}, i))
	}
	build.ADDQ(operand.U32(count*groupBytes/s.set.parts), s.dst)
}

func (s sliceLoop) each(body func()) {
	build.Label("slice")
	body()
	build.ADDQ(operand.U8(4), s.lengths)
	build.DECQ(s.left)
	build.JNZ(operand.LabelRef("slice"))
	end()
}

func product(set isa, name string, source func(isa, gotypes.Component) values, scattered bool) {
	s, fields := beginSlices(set, name, "Index")
	values := source(set, fields)
	s.each(func() {
		s.sum("step", set.parts, func(sums []reg.VecVirtual) {
			for lane := 0; scattered && lane < lanes; lane += fetchEvery {
				at := build.GP64()
				build.MOVL(operand.Mem{Base: s.index, Disp: 4 * lane}, at.As32())
				build.PREFETCHT0(operand.Mem{Base: s.src, Index: at, Scale: 8, Disp: fetchAhead})
			}
			for part, sum := range sums {
				x := gather(set, part, s.src, indexPair(s.index))
				build.VMULPD(values.read(part), x, x)
				build.VADDPD(x, sum, sum)
			}
			build.ADDQ(operand.U8(indexBytes), s.index)
			values.advance()
		})
	})
}

// productWide keeps eight sums in registers, so AVX2 reads each slice twice,
// for four rows at a time.
func productWide(set isa, name string, masked bool) {
	s, fields := beginSlices(set, name, "Index")
	mask := func(reg.VecVirtual) {}
	if masked {
		mask = masker(set, fields)
	}
	values := load(fields.Field("Values").Base())
	rows := lanes / set.parts
	step := func(firstRow int, index, values reg.Register) func([]reg.VecVirtual) {
		return func(sums []reg.VecVirtual) {
			for row := range rows {
				at, value := build.GP64(), set.register()
				build.MOVL(operand.Mem{Base: index, Disp: 4 * (firstRow + row)}, at.As32())
				build.SHLQ(operand.U8(6), at)
				build.VBROADCASTSD(operand.Mem{Base: values, Disp: 8 * (firstRow + row)}, value)
				mask(value)
				for part := range set.parts {
					term, sum := set.register(), sums[row*set.parts+part]
					build.VMULPD(set.part(operand.Mem{Base: s.src, Index: at, Scale: 1}, part), value, term)
					build.VADDPD(term, sum, sum)
				}
			}
			build.ADDQ(operand.U8(indexBytes), index)
			build.ADDQ(operand.U8(groupBytes), values)
		}
	}
	s.each(func() {
		if rows < lanes {
			indexCopy, valuesCopy := build.GP64(), build.GP64()
			build.MOVQ(s.index, indexCopy)
			build.MOVQ(values, valuesCopy)
			s.sum("first_rows", lanes, step(0, indexCopy, valuesCopy))
		}
		s.sum("step", lanes, step(lanes-rows, s.index, values))
	})
}
