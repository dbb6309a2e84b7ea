package presolve

import (
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

type (
	vector = []float64
	column = lptest.Column
)

var inf = infinity

func col(cost, lower, upper float64) column { return column{Cost: cost, Lower: lower, Upper: upper} }

func row(lower, upper float64, values ...float64) lptest.Row {
	return lptest.Row{Lower: lower, Values: values, Upper: upper}
}

// ruleCase adds columns d, e and rows to a core that no rule changes:
//
//	minimise 4a + 4b + 4c  subject to  2a + b + c ≥ 4,  a + 2b + c ≥ 4,  a + b + 2c ≥ 4,  a, b, c ≥ 0
//
// whose optimum is 12, with every x and y equal to 1.
type ruleCase struct {
	name    string
	columns []column
	// inCore holds the coefficients of the new columns in each row of the core.
	inCore    [3]vector
	rows      []lptest.Row
	objective float64
	// x and y are an optimum's entries for the new columns and rows.
	x, y vector
	// left is the number of rows and columns that remain beside the core's.
	left [2]int
}

func (c ruleCase) model() lptest.Model {
	var all []lptest.Row
	for i, values := range []vector{{2, 1, 1}, {1, 2, 1}, {1, 1, 2}} {
		all = append(all, row(4, inf, append(values, c.inCore[i]...)...))
	}
	core := col(4, 0, inf)
	p := lptest.Dense(c.name, append([]column{core, core, core}, c.columns...), append(all, c.rows...)...)
	return lptest.Model{Problem: p, Answer: lp.Solution{
		Objective: c.objective, X: append(vector{1, 1, 1}, c.x...), Y: append(vector{1, 1, 1}, c.y...),
	}}
}

var ruleCases = []ruleCase{
	{name: "empty, free and redundant rows", objective: 12, y: vector{0, 0, 0},
		rows: []lptest.Row{row(-1, 0), row(-inf, inf, 1, -1), row(0, inf, 1, 1)}},
	{name: "empty and fixed columns", objective: 12 - 6 + 10, x: vector{3, 2},
		columns: []column{col(-2, 0, 3), col(5, 2, 2)}},
	{name: "singleton row", objective: 12 + 6, x: vector{2}, y: vector{-1.5},
		columns: []column{col(3, 0, inf)}, rows: []lptest.Row{row(-inf, -4, 0, 0, 0, -2)}},
	{name: "forcing row", objective: 12, x: vector{0, 0}, y: vector{-2},
		columns: []column{col(0, 0, 5), col(0, 0, 5)}, inCore: [3]vector{{1, 0}, {1, 1}},
		rows: []lptest.Row{row(-inf, 0, 0, 0, 0, 1, 3)}},
	{name: "column that only harms", objective: 12, x: vector{0},
		columns: []column{col(1, 0, 9)}, inCore: [3]vector{{-1}, {-2}}},
	{name: "column that frees its rows", objective: 12, x: vector{7}, y: vector{0, 0},
		columns: []column{col(0, 0, inf)}, rows: []lptest.Row{row(6, inf, -1, 0, 0, 1), row(-inf, 0, 0, 3, 1, -1)}},
	{name: "slack of an equality", objective: 12, x: vector{3}, y: vector{0}, left: [2]int{1, 0},
		columns: []column{col(0, 0, inf)}, rows: []lptest.Row{row(9, 9, 1, 2, 3, 1)}},
	{name: "singleton that holds its row tight", objective: 12 + 2*3, x: vector{3, 0}, y: vector{2},
		columns: []column{col(2, -inf, inf), col(3, 0, 1)}, rows: []lptest.Row{row(3, inf, 0, 0, 0, 1, 1)}},
	{name: "doubleton equality", objective: 12, x: vector{3}, y: vector{0},
		columns: []column{col(0, 0, 10)}, rows: []lptest.Row{row(1, 1, -2, 0, 0, 1)}},
	{name: "implied free column", objective: 12, x: vector{2}, y: vector{0, 0, 0}, left: [2]int{2, 0},
		columns: []column{col(0, 0, inf)},
		rows:    []lptest.Row{row(0, 0, 1, 1, 0, -1), row(-inf, 8, 1, 0, 3, 1), row(1, inf, 0, 1, -1, 1)}},
	{name: "parallel row", objective: 12, y: vector{0}, rows: []lptest.Row{row(-inf, -6, -4, -2, -2)}},
	{name: "parallel column with a row for a bound", objective: 12, x: vector{0, 0}, y: vector{3}, left: [2]int{0, 1},
		columns: []column{col(5, -inf, inf), col(10, 0, 1)}, inCore: [3]vector{{1, 2}, {1, 2}},
		rows: []lptest.Row{row(0, inf, 0, 0, 0, 1)}},
	{name: "dearer parallel column", objective: 12, x: vector{0},
		columns: []column{col(9, 0, 1)}, inCore: [3]vector{{4}, {2}, {2}}},
	// d keeps y₀ at most 2 and e keeps y₁ at most 3, so the third column costs more than it saves.
	{name: "dominated column", objective: 12, x: vector{0, 0, 0}, left: [2]int{0, 2},
		columns: []column{col(2, 0, inf), col(3, 0, inf), col(6, 0, inf)}, inCore: [3]vector{{1, 0, 1}, {0, 1, 1}}},
}

func TestEachRuleApplies(t *testing.T) {
	if r := reduce(t, ruleCase{}.model().Problem); r != nil {
		t.Fatalf("the core is reduced to %+v", r.Problem)
	}
	for _, c := range ruleCases {
		m := c.model()
		wantOptimal(t, "as given", m.Problem, m.Answer.X, m.Answer.Y, c.objective)
		r := reduce(t, m.Problem)
		if r == nil {
			t.Errorf("%s: nothing was found", c.name)
			continue
		}
		if left := [2]int{r.Problem.A.Rows - 3, r.Problem.A.Cols - 3}; left != c.left {
			t.Errorf("%s: %v rows and columns are left beside the core, want %v", c.name, left, c.left)
		}
		roundTrip(t, m, r)
	}
}

func TestRulesIgnoreUnits(t *testing.T) {
	for _, c := range ruleCases {
		for _, factor := range []float64{1e-13, 1e13} {
			p := c.model().Problem
			for _, v := range []vector{p.A.Values, p.RowLower, p.RowUpper, p.Cost} {
				for k := range v {
					v[k] *= factor
				}
			}
			if r := reduce(t, p); r == nil || [2]int{r.Problem.A.Rows - 3, r.Problem.A.Cols - 3} != c.left {
				t.Errorf("%s, times %v: the reduction differs", c.name, factor)
			}
		}
	}
}

func TestStoredZerosAreNoEntries(t *testing.T) {
	p := lptest.Dense("", []column{col(1, 0, inf), col(1, 0, inf)}, row(2, inf, 1, 1))
	p.A.Values[0] = 0
	x, y := reduce(t, p).Postsolve(nil, nil)
	wantOptimal(t, "solved by presolve", p, x, y, 2)
}

func TestConflictBecomesOneEmptyRow(t *testing.T) {
	// a = 2b and b ≥ 3 leave no room for a + c ≤ 5.
	p := lptest.Dense("", []column{col(1, 0, inf), col(1, -inf, inf), col(-1, 0, 1)},
		row(0, 0, 1, -2), row(3, inf, 0, 1), row(-inf, 5, 1, 0, 1))
	r := reduce(t, p)
	if q := r.Problem; q.A.Rows != 1 || q.A.Cols != 0 || q.RowUpper[0] != -1 {
		t.Fatalf("got %+v, want the row 0 ≤ −1", q)
	}
	if got, want := r.PostsolveDualRay(vector{-1}), (vector{1, 2, -1}); differ(got, want) {
		t.Errorf("the ray is %v, want %v", got, want)
	}
}

func TestRoundingIsNoConflict(t *testing.T) {
	tenth := 0.1
	p := lptest.Dense("", []column{col(1, tenth, 1), col(1, 2*tenth, 1)}, row(-inf, 0.3, 1, 1))
	x, y := reduce(t, p).Postsolve(nil, nil)
	wantOptimal(t, "0.1 + 0.2 ≤ 0.3", p, x, y, 0.3)
}

func TestOverflowLeavesTheModelAlone(t *testing.T) {
	p := lptest.Dense("", []column{col(1e300, 0, inf)}, row(1e19, inf, 1))
	if r := reduce(t, p); r != nil {
		t.Errorf("got %+v, want no reduction", r.Problem)
	}
}
