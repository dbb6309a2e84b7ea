//go:build !noasm

package kernel

import "golang.org/x/sys/cpu"

var avx2 = &Set{
	Name:    "AVX2",
	Product: productAVX2, ProductCoded: productCodedAVX2, ProductWide: productWideAVX2,
	ProductMasked: productMaskedAVX2, ProductWideMasked: productWideMaskedAVX2,
	ProductShaped: productShapedAVX2, ProductShapedMasked: productShapedMaskedAVX2,
	ProductScattered: productScatteredAVX2, ProductCodedScattered: productCodedScatteredAVX2, Gather: gatherAVX2,
	Combine: combineAVX2, Multiply: multiplyAVX2, Divide: divideAVX2, Abs: absAVX2, Clamp: clampAVX2,
	Inner: innerAVX2, InnerOverMetric: innerOverMetricAVX2,
	Step:      [2]func(*Operands){stepColumnsAVX2, stepRowsAVX2},
	Halpern:   [2]func(*Operands){halpernColumnsAVX2, halpernRowsAVX2},
	PDHG:      [2]func(*Operands){pdhgColumnsAVX2, pdhgRowsAVX2},
	Residuals: [2]func(*Operands){residualColumnsAVX2, residualRowsAVX2},
	Trust:     [2]func(*Operands){trustColumnsAVX2, trustRowsAVX2},

	Moves: movesAVX2, Blend: blendAVX2, Room: roomAVX2,
	MeasuredHalpern: [2]func(*Operands){measuredColumnsAVX2, measuredRowsAVX2},
	Violations:      [2]func(*Operands){violationColumnsAVX2, violationRowsAVX2},
	Cone:            [2]func(*Operands){coneColumnsAVX2, coneRowsAVX2},
	Rays:            [2]func(*Operands){rayColumnsAVX2, rayRowsAVX2},
}

var avx512 = &Set{
	Name:    "AVX-512",
	Product: productAVX512, ProductCoded: productCodedAVX512, ProductWide: productWideAVX512,
	ProductSmall:  productSmallAVX512,
	ProductMasked: productMaskedAVX512, ProductWideMasked: productWideMaskedAVX512,
	ProductShaped: productShapedAVX512, ProductShapedMasked: productShapedMaskedAVX512,
	ProductScattered: productScatteredAVX512, ProductCodedScattered: productCodedScatteredAVX512, Gather: gatherAVX512,
	Combine: combineAVX512, Multiply: multiplyAVX512, Divide: divideAVX512, Abs: absAVX512, Clamp: clampAVX512,
	Inner: innerAVX512, InnerOverMetric: innerOverMetricAVX512,
	Step:      [2]func(*Operands){stepColumnsAVX512, stepRowsAVX512},
	Halpern:   [2]func(*Operands){halpernColumnsAVX512, halpernRowsAVX512},
	PDHG:      [2]func(*Operands){pdhgColumnsAVX512, pdhgRowsAVX512},
	Residuals: [2]func(*Operands){residualColumnsAVX512, residualRowsAVX512},
	Trust:     [2]func(*Operands){trustColumnsAVX512, trustRowsAVX512},

	Moves: movesAVX512, Blend: blendAVX512, Room: roomAVX512,
	MeasuredHalpern: [2]func(*Operands){measuredColumnsAVX512, measuredRowsAVX512},
	Violations:      [2]func(*Operands){violationColumnsAVX512, violationRowsAVX512},
	Cone:            [2]func(*Operands){coneColumnsAVX512, coneRowsAVX512},
	Rays:            [2]func(*Operands){rayColumnsAVX512, rayRowsAVX512},
}

// Supported returns the sets that this processor runs, fastest first.
func Supported() []*Set {
	switch {
	case !cpu.X86.HasAVX2:
		return []*Set{Plain}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return []*Set{avx512, avx2, Plain}
	}
	return []*Set{avx2, Plain}
}
