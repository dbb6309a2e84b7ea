package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/pdlp/pdlp/lp"
)

// Ties returns a minimisation of up to 7 rows and columns, with small integers and
// many zeros, so that most of its vertices are degenerate. It may have any status.
func Ties(seed uint64) *lp.Problem {
	random, inf := rand.New(rand.NewPCG(seed, 14)), math.Inf(1)
	small := func() float64 { return []float64{0, 0, 0, 1, 1, -1, -1, 2, -3}[random.IntN(9)] }
	bounds := func() (lower, upper float64) {
		v := small() * float64(random.IntN(2))
		pair := [][2]float64{{v, inf}, {0, inf}, {-inf, v}, {v, v + 2}, {-1, 1}, {0, 1}, {v, v}, {-inf, inf}}[random.IntN(8)]
		return pair[0], pair[1]
	}
	columns, rows := make([]Column, 1+random.IntN(7)), make([]Row, random.IntN(8))
	for j := range columns {
		columns[j].Cost = small()
		columns[j].Lower, columns[j].Upper = bounds()
	}
	for i := range rows {
		rows[i].Lower, rows[i].Upper = bounds()
		for range columns {
			rows[i].Values = append(rows[i].Values, small())
		}
	}
	return Dense(fmt.Sprint("ties-", seed), columns, rows...)
}

// Leak returns a flow network in which a carrier is only ever recycled, and growth
// drains a trace of it. So the most growth is 0, though a point with much more
// breaks the balance by only that trace.
func Leak(seed uint64, pools int, trace float64) *lp.Problem {
	random := rand.New(rand.NewPCG(seed, 15))
	var b lp.Builder
	for range pools {
		b.AddRow("", 0, 0)
	}
	food := b.AddRow("food", math.Inf(-1), 10)
	growth := b.AddColumn("growth", -1, 0, math.Inf(1))
	b.AddEntry(random.IntN(pools), growth, -trace)
	b.AddEntry(food, growth, 5)
	for k := range 3 * pools {
		from, to := k%pools, (k+1)%pools
		if k >= pools {
			to = (from + 1 + random.IntN(pools-1)) % pools
		}
		flux, amount := b.AddColumn("", 0, -1000*float64(random.IntN(2)), 1000), float64(1+random.IntN(3))
		b.AddEntry(from, flux, -amount)
		b.AddEntry(to, flux, amount)
	}
	p, err := b.Build()
	if err != nil {
		panic(err)
	}
	return p
}

// Fit returns the minimax straight line through a few readings that are a step
// apart, and start at an origin. Its first two columns are nearly parallel when
// the origin is far off.
func Fit(seed uint64, origin, step float64) *lp.Problem {
	random, inf := rand.New(rand.NewPCG(seed, 16)), math.Inf(1)
	var rows []Row
	for k := range 3 + random.IntN(4) {
		at, reading := origin+step*float64(k), 20+float64(k)+random.Float64()
		rows = append(rows, Row{-inf, []float64{at, 1, -1}, reading}, Row{reading, []float64{at, 1, 1}, inf})
	}
	return Dense(fmt.Sprint("fit-", seed), []Column{{0, -inf, inf}, {0, -inf, inf}, {1, 0, inf}}, rows...)
}

// Cycling returns models on which the textbook's pivot rules cycle, or visit every vertex.
func Cycling() []*lp.Problem {
	inf := math.Inf(1)
	costs := func(costs ...float64) (columns []Column) {
		for _, cost := range costs {
			columns = append(columns, Column{cost, 0, inf})
		}
		return columns
	}
	atMost := func(bound float64, values ...float64) Row { return Row{-inf, values, bound} }
	var cubeCosts []float64
	var cube []Row
	for i := range 8 {
		row := atMost(math.Pow(100, float64(i)))
		for j := range i {
			row.Values = append(row.Values, 2*math.Pow(10, float64(i-j)))
		}
		row.Values = append(row.Values, 1)
		cubeCosts, cube = append(cubeCosts, -math.Pow(10, float64(7-i))), append(cube, row)
	}
	return []*lp.Problem{
		Dense("Beale", costs(-0.75, 20, -0.5, 6), atMost(0, 0.25, -8, -1, 9), atMost(0, 0.5, -12, -0.5, 3), atMost(1, 0, 0, 1)),
		Dense("Chvátal", costs(-10, 57, 9, 24), atMost(0, 0.5, -5.5, -2.5, 9), atMost(0, 0.5, -1.5, -0.5, 1), atMost(1, 1)),
		Dense("Hall and McKinnon", costs(-2.3, -2.15, 13.55, 0.4), atMost(0, 0.4, 0.2, -1.4, -0.2), atMost(0, -7.8, -1.4, 7.8, 0.4)),
		Dense("Klee and Minty", costs(cubeCosts...), cube...),
	}
}
