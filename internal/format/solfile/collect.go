// Package solfile reads and writes solutions: our JSON, the text and XML that
// solvers write under the extension .sol, bases, and ranges.
package solfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// nameRules keep a name on its line, and apart from a comment and its value.
var nameRules = names.Rules{
	MaxLength: math.MaxInt,
	Allowed:   func(r rune) bool { return r == ' ' || names.Visible(r) },
	Reserved:  func(name string) bool { return name[0] == '#' || name[0] == ' ' },
}

// axis is the rows or the columns of the model, or a Window of them.
type axis struct {
	what         string
	count        int
	name         func(int) string
	first, total int
	index        *names.Index // built when first needed
	// fitted is likewise, for names that a .sol line cannot hold as they are.
	fitted *names.Index
	rules  names.Rules
}

func newAxis(what string, w Window) axis {
	return axis{what: what, count: w.Count, name: w.Name, first: w.First, total: w.Total, rules: nameRules}
}

// whole reports whether the axis is all of the model's.
func (a *axis) whole() bool { return a.count == a.total }

// at returns the index for a position in the model, or -1 outside the window.
func (a *axis) at(position int) int {
	if i := position - a.first; i >= 0 && i < a.count {
		return i
	}
	return -1
}

func (a *axis) find(name []byte) int {
	if a.index == nil {
		a.index = names.NewIndex(a.count, a.name)
	}
	if i := a.index.Find(name); i >= 0 {
		return i
	}
	if a.fitted == nil {
		list, _ := a.rules.FitList(a.what, a.count, a.name)
		a.fitted = names.NewIndex(a.count, func(i int) string { return list[i] })
	}
	return a.fitted.Find(name)
}

// collector builds a solution from the values that a file gives by name.
type collector struct {
	text       *textfile.Text
	s          lp.Solution
	rows, cols axis
	warnings   assemble.Warnings

	// tally leaves out the names in comments, which matched counts.
	tally        Tally
	matched      bool
	firstUnknown string
}

func unknownVector(a *axis) []float64 { return slices.Repeat([]float64{math.NaN()}, a.count) }

// locate finds a name, and warns if the model lacks it.
func (c *collector) locate(a *axis, name []byte) int {
	i := a.find(name)
	if i >= 0 {
		c.tally.Found++
		return i
	}
	if c.tally.Missed++; a.count < a.total {
		return -1
	}
	if c.firstUnknown == "" {
		c.firstUnknown = a.what + " " + textfile.Quote(name)
	}
	c.warnings.Add("the model has no %s %s, so its value is ignored", a.what, textfile.Quote(name))
	return -1
}

// set parses the value of a named entry.
func (c *collector) set(vector *[]float64, a *axis, name, word []byte) error {
	return c.setAt(vector, a, c.locate(a, name), word)
}

// setAt parses a value, and stores it unless i is -1.
func (c *collector) setAt(vector *[]float64, a *axis, i int, word []byte) error {
	v, ok := textfile.Number(word)
	if !ok {
		return textfile.NotANumber(word)
	}
	if i < 0 {
		return nil
	}
	if *vector == nil {
		*vector = unknownVector(a)
	}
	if !math.IsNaN((*vector)[i]) {
		return fmt.Errorf("%s %s has a value already", a.what, textfile.Quote(a.name(i)))
	}
	(*vector)[i] = v
	return nil
}

func (c *collector) finish() (*lp.Solution, []string, error) {
	s := c.s
	if !c.matched && c.tally.Found == 0 && c.firstUnknown != "" {
		return nil, nil, fmt.Errorf("no name in the file is in the model, which has no %s", c.firstUnknown)
	}
	if s.X == nil && s.Y == nil && s.Basis == nil && s.DualRay == nil && s.PrimalRay == nil && s.Status == "" && c.cols.count > 0 {
		return nil, nil, errors.New("the file holds no solution")
	}
	return &s, c.warnings.List(), nil
}

var statuses = []lp.Status{
	lp.Optimal, lp.Infeasible, lp.Unbounded, lp.InfeasibleOrUnbounded,
	lp.TimeLimit, lp.IterationLimit, lp.Interrupted, lp.NumericalError,
}

// vector is one of a solution's arrays.
type vector struct {
	key    string // in JSON
	prefix string // of its lines in a .sol file: a comment, which other tools skip
	byRow  bool
	values *[]float64
}

func vectorsOf(s *lp.Solution) []vector {
	return []vector{
		{"x", "", false, &s.X},
		{"reduced_costs", "# reduced_cost ", false, &s.ReducedCosts},
		{"primal_ray", "# primal_ray ", false, &s.PrimalRay},
		{"y", "# dual ", true, &s.Y},
		{"dual_ray", "# dual_ray ", true, &s.DualRay},
	}
}

func (c *collector) axisOf(v vector) *axis {
	if v.byRow {
		return &c.rows
	}
	return &c.cols
}
