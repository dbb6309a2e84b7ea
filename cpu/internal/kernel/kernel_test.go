package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/aligned"
)

// sentinel fills the group on each side of a vector.
const sentinel = 12345.0

// vector returns groups of values from draw, between two sentinel groups.
func vector(groups int, draw func() float64) []Lanes {
	v := make([]Lanes, groups+2)
	for i := range Flat(v) {
		if Flat(v)[i] = sentinel; i >= Width && i < Width*(groups+1) {
			Flat(v)[i] = draw()
		}
	}
	return v
}

func inside(v []Lanes) []Lanes { return v[1 : len(v)-1] }

// operands are drawn from few values, so that ties with bounds and zeros occur.
func operands(seed uint64, groups, step int) (o *Operands, all [][]Lanes) {
	random := rand.New(rand.NewPCG(seed, 0))
	from := func(values ...float64) []Lanes {
		all = append(all, vector(groups, func() float64 { return values[random.IntN(len(values))] }))
		return inside(all[len(all)-1])
	}
	point := func() []Lanes { return from(-2, -1, -0.3, 0, 0, 0.7, 1, 3, random.NormFloat64()) }
	o = &Operands{
		Groups: groups, Dst: point(), A: point(), B: point(), C: point(), D: point(),
		Cost:   Stream{point(), step},
		Lower:  Stream{from(math.Inf(-1), -1, 0), step},
		Upper:  Stream{from(math.Inf(1), 0, 1), step},
		Metric: Stream{from(0.3, 1, 7), step},
		Alpha:  from(0.1, 0.6)[0], Beta: from(0.7, 0.9)[0],
	}
	return o, all
}

func equal(a, b []Lanes) bool {
	return slices.EqualFunc(Flat(a), Flat(b), func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) })
}

// laneKernels lists a set's kernels on Operands, by field.
func laneKernels(set *Set) map[string][]func(*Operands) {
	kernels, fields := map[string][]func(*Operands){}, reflect.ValueOf(*set)
	for i := range fields.NumField() {
		switch field := fields.Field(i).Interface().(type) {
		case func(*Operands):
			kernels[fields.Type().Field(i).Name] = []func(*Operands){field}
		case [2]func(*Operands):
			kernels[fields.Type().Field(i).Name] = field[:]
		}
	}
	return kernels
}

func assembly(t *testing.T) []*Set {
	sets := Supported()
	if len(sets) == 1 {
		t.Skip("this build or processor runs no assembly")
	}
	return sets[:len(sets)-1]
}

func TestLaneKernelsMatchTheirTwins(t *testing.T) {
	twins := laneKernels(Plain)
	for _, set := range assembly(t) {
		for name, kernels := range laneKernels(set) {
			for side, kernel := range kernels {
				for seed := range uint64(20) {
					groups, step := 1+int(seed)%7, int(seed)%2
					got, gotVectors := operands(seed, groups, step)
					want, wantVectors := operands(seed, groups, step)
					kernel(got)
					twins[name][side](want)
					if !equal(got.Sums[:], want.Sums[:]) || !slices.EqualFunc(gotVectors, wantVectors, equal) {
						t.Fatalf("%s %s[%d] differs from its twin for seed %d", set.Name, name, side, seed)
					}
				}
			}
		}
	}
}

func randomSlices(random *rand.Rand, count, entries, tableSize int) *Slices {
	s := &Slices{Table: Flat(inside(vector(tableSize/Width, random.NormFloat64))), Keep: math.MaxInt64}
	s.Shapes = [][Width]int32{Adjacent: {0, 1, 2, 3, 4, 5, 6, 7}, Same: {}, {9, 0, 3, 3, 20, 1, 7, 2}, {0, 2, 4, 6, 8, 10, 12, 14}}
	if random.IntN(2) == 0 {
		s.Keep, s.Put = 0, math.Float64bits(1)
	}
	for range count {
		s.Lengths = append(s.Lengths, random.Int32N(6))
		for range s.Lengths[len(s.Lengths)-1] {
			var index [Width]int32
			var codes [Width]uint8
			var values Lanes
			for l := range Width {
				index[l], codes[l] = int32(random.IntN(entries)), uint8(random.IntN(tableSize))
				values[l] = s.Table[codes[l]]
			}
			s.Index, s.Codes, s.Values = append(s.Index, index), append(s.Codes, codes), append(s.Values, values)
			step := Step{Shape: uint16(random.IntN(len(s.Shapes))), Values: uint16(random.IntN(len(s.Values)))}
			step.Base = random.Int32N(int32(entries) - slices.Max(s.Shapes[step.Shape][:]))
			s.Steps = append(s.Steps, step)
		}
	}
	return s
}

func TestGatherMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	src, places := Flat(vector(1<<16/Width, random.NormFloat64)), make([][Width]uint16, 9)
	for k := range Width * len(places) {
		places[k/Width][k%Width] = uint16(random.Uint32())
	}
	for _, set := range assembly(t) {
		for groups := range places {
			got, want := aligned.Allocate[Lanes](len(places)), make([]Lanes, len(places))
			set.Gather(places[:groups], src, got)
			if gather(places[:groups], src, want); !equal(got, want) {
				t.Errorf("%s differs on %d groups", set.Name, groups)
			}
		}
	}
}

func TestProductsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, set := range assembly(t) {
		for name, c := range map[string]struct {
			kernel, twin     Product
			width, tableSize int
		}{
			"Product":               {set.Product, product, 1, 256},
			"ProductCoded":          {set.ProductCoded, productCoded, 1, 256},
			"ProductScattered":      {set.ProductScattered, product, 1, 256},
			"ProductCodedScattered": {set.ProductCodedScattered, productCoded, 1, 256},
			"ProductSmall":          {set.ProductSmall, product, 1, SmallTable},
			"ProductMasked":         {set.ProductMasked, productMasked, 1, 256},
			"ProductShaped":         {set.ProductShaped, productShaped, 1, 256},
			"ProductShapedMasked":   {set.ProductShapedMasked, productShapedMasked, 1, 256},
			"ProductWide":           {set.ProductWide, productWide, Width, 256},
			"ProductWideMasked":     {set.ProductWideMasked, productWideMasked, Width, 256},
		} {
			for count := 1; count < 20 && c.kernel != nil; count++ {
				const entries = 40
				s, src := randomSlices(random, count, entries, c.tableSize), vector(entries*c.width/Width, random.NormFloat64)
				got, want := vector(count*c.width, math.NaN), vector(count*c.width, math.NaN)
				c.kernel(s, inside(src), inside(got))
				c.twin(s, inside(src), inside(want))
				if !equal(got, want) {
					t.Fatalf("%s %s differs from its twin on %d slices", set.Name, name, count)
				}
			}
		}
	}
}
