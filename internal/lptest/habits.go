package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Habit is something that users add to a model. None changes its status, and only
// a change of units moves its optimum.
type Habit string

// The habits.
const (
	LooseCap   Habit = "cap"     // a slack row with a bound of up to 1e15
	Penalty    Habit = "penalty" // unused columns with costs of up to 1e15
	Elastic    Habit = "elastic" // so many of those that few other costs are left
	BigM       Habit = "big-M"   // links from columns to switches that are on
	Dust       Habit = "dust"    // entries of about 1e-16 where 0 was meant
	CostUnits  Habit = "costs"   // all costs times 1e±8
	BoundUnits Habit = "bounds"  // all bounds times 1e±8
)

// Habits lists every habit, in an order in which they can be added.
var Habits = []Habit{Dust, BigM, CostUnits, BoundUnits, LooseCap, Penalty, Elastic}

// WithHabits returns a minimisation from Random with the habits added in turn, and the
// factor by which its objective's units changed. Of the answer it keeps the status and
// the objective.
func (m Model) WithHabits(seed uint64, habits ...Habit) (Model, float64) {
	p := m.Problem
	h := habitat{Rand: rand.New(rand.NewPCG(seed, 13)), answer: m.Answer, costUnit: 1, boundUnit: 1}
	for j, cost := range p.Cost {
		h.columns = append(h.columns, Column{cost, p.ColLower[j], p.ColUpper[j]})
	}
	for i := range p.A.Rows {
		row := Row{p.RowLower[i], make([]float64, p.A.Cols), p.RowUpper[i]}
		cols, values := p.A.Row(i)
		for k, j := range cols {
			row.Values[j] = values[k]
		}
		h.rows = append(h.rows, row)
	}
	for _, habit := range habits {
		map[Habit]func(){
			LooseCap: h.addCap, Penalty: h.addPenalties, Elastic: h.addElastics, BigM: h.addLinks, Dust: h.addDust,
			CostUnits: h.changeCostUnits, BoundUnits: h.changeBoundUnits,
		}[habit]()
	}
	q, unit := Dense(fmt.Sprint(p.Name, habits), h.columns, h.rows...), h.costUnit*h.boundUnit
	q.Constant = p.Constant * unit
	return Model{q, lp.Solution{Status: m.Answer.Status, Objective: m.Answer.Objective * unit}}, unit
}

type habitat struct {
	*rand.Rand
	columns []Column
	rows    []Row
	// answer is that of the model as it came.
	answer              lp.Solution
	costUnit, boundUnit float64
}

// huge returns a number from a million times the unit up to 1e15.
func (h *habitat) huge(unit float64) float64 {
	least := math.Log10(max(unit, 1)) + 6
	return math.Pow(10, math.Round(least+h.Float64()*(15-least)))
}

// rests reports whether the primal ray, if any, leaves one of the first columns alone.
func (h *habitat) rests(j int) bool {
	return h.answer.PrimalRay == nil || j < len(h.answer.PrimalRay) && h.answer.PrimalRay[j] == 0
}

// idle reports whether the dual ray, if any, leaves one of the first rows out. A later one
// may have taken the place of a bound that the ray needs.
func (h *habitat) idle(i int) bool {
	return h.answer.DualRay == nil || i < len(h.answer.DualRay) && h.answer.DualRay[i] == 0
}

func (h *habitat) addCap() {
	values := make([]float64, len(h.columns))
	for j := range values {
		if h.rests(j) && h.columns[j].Lower != h.columns[j].Upper {
			values[j] = float64(h.IntN(3))
		}
	}
	h.rows = append(h.rows, Row{-inf, values, h.huge(h.boundUnit)})
}

// addPenalties adds one column for several rows, or one for each.
func (h *habitat) addPenalties() {
	cost, shared, first := h.huge(h.costUnit), h.IntN(2) == 0, len(h.columns)
	for i := range h.rows {
		if !h.idle(i) || h.IntN(3) == 0 {
			continue
		}
		if !shared || len(h.columns) == first {
			h.columns = append(h.columns, Column{cost, 0, inf})
		}
		h.set(i, len(h.columns)-1, float64(2*h.IntN(2)-1))
	}
}

// addElastics gives the rows four penalty columns for each column so far.
func (h *habitat) addElastics() {
	cost := h.huge(h.costUnit)
	for range 4 * len(h.columns) * min(len(h.rows), 1) {
		if i := h.IntN(len(h.rows)); h.idle(i) {
			h.columns = append(h.columns, Column{cost, 0, inf})
			h.set(i, len(h.columns)-1, float64(2*h.IntN(2)-1))
		}
	}
}

func (h *habitat) set(i, j int, value float64) {
	row := &h.rows[i].Values
	*row = append(*row, make([]float64, max(0, j+1-len(*row)))...)
	(*row)[j] = value
}

// addLinks adds x ≤ Mz for a switch z that costs nothing. Or it adds x + Mz ≤ u + M,
// with z fixed at 1, in place of x ≤ u.
func (h *habitat) addLinks() {
	for j, c := range slices.Clone(h.columns) {
		if !h.rests(j) || h.IntN(4) != 0 {
			continue
		}
		bigM, link := math.Pow(10, float64(6+h.IntN(4))), len(h.rows)
		h.rows, h.columns = append(h.rows, Row{Lower: -inf}), append(h.columns, Column{0, 0, 1})
		h.set(link, j, 1)
		if c.Upper < inf && c.Upper == math.Round(c.Upper) && h.boundUnit == 1 {
			h.columns[j].Upper, h.columns[len(h.columns)-1].Lower, h.rows[link].Upper = inf, 1, c.Upper+bigM
			bigM = -bigM
		}
		h.set(link, len(h.columns)-1, -bigM)
	}
}

// addDust puts it only where the answer, a point or a ray, still holds exactly.
func (h *habitat) addDust() {
	a := h.answer
	at := func(v []float64, k int) float64 { return append(v[min(k, len(v)):len(v):len(v)], 0)[0] }
	for i, row := range h.rows {
		activity := dot(row.Values[:min(len(a.X), len(row.Values))], a.X)
		slack := min(activity-row.Lower, row.Upper-activity) > 1e-3
		for j, value := range row.Values {
			reduced := h.columns[j].Cost
			for k, y := range a.Y {
				reduced -= y * at(h.rows[k].Values, j)
			}
			primal, dual := slack || a.X == nil || j < len(a.X) && a.X[j] == 0, at(a.Y, i) == 0 || math.Abs(reduced) > 1e-3
			if value == 0 && primal && dual && h.idle(i) && h.rests(j) && h.IntN(5) == 0 {
				row.Values[j] = h.NormFloat64() * math.Pow(1e-16, float64(1+h.IntN(2)))
			}
		}
	}
}

func (h *habitat) newUnit() float64 { return [2]float64{1e-8, 1e8}[h.IntN(2)] }

func (h *habitat) changeCostUnits() {
	h.costUnit = h.newUnit()
	for j := range h.columns {
		h.columns[j].Cost *= h.costUnit
	}
}

func (h *habitat) changeBoundUnits() {
	h.boundUnit = h.newUnit()
	for j, c := range h.columns {
		h.columns[j] = Column{c.Cost, c.Lower * h.boundUnit, c.Upper * h.boundUnit}
	}
	for i, r := range h.rows {
		h.rows[i] = Row{r.Lower * h.boundUnit, r.Values, r.Upper * h.boundUnit}
	}
}
