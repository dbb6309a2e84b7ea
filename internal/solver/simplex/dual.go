package simplex

import (
	"errors"
	"math"

	"github.com/pdlp/pdlp/internal/solver/lu"
)

// errInfeasible ends the dual method once it has a ray.
var errInfeasible = errors.New("the model is infeasible")

const (
	// leastWeight keeps rounding from making a steepest-edge weight vanish.
	leastWeight = 1e-4
	// rayStanding is the share of its terms that a ray's objective must reach
	// for lp.RayErrors to accept it.
	rayStanding = 1e-8
	// Below the ordinary tolerance, a violation may come from rounded data. It is
	// taken at its word if it is plainStanding of its terms.
	plainStanding = 1e-6
)

// dualState is what the dual method keeps, by position.
type dualState struct {
	// weights estimates the squared norm of each row of B⁻¹. Each starts at 1,
	// and is corrected when its row is first computed.
	weights []float64
	// squares is the square of each violation, and violated lists the nonzeros.
	squares  []float64
	violated shortlist
	scratch  *lu.Vector

	breakpoints []breakpoint
	// flips is the variables that the last ratio test passed.
	flips []breakpoint
}

func newDualState(rows int) dualState {
	return dualState{
		weights: make([]float64, rows), squares: make([]float64, rows),
		violated: shortlist{listed: make([]bool, rows)}, scratch: lu.NewVector(rows),
	}
}

// dual runs the dual simplex method, with steepest-edge pricing (Forrest and
// Goldfarb, 1992), until the basis is feasible.
func (s *solver) dual() error {
	for position := range s.weights {
		s.weights[position] = 1
	}
	s.flipInBulk()
	s.startDual(true)
	for range s.patience() {
		position := s.chooseLeaving()
		if position < 0 {
			return nil
		}
		if err := s.dualIteration(position); err != nil {
			return err
		}
		if s.stale() {
			s.compute()
			s.startDual(false)
		}
	}
	return ErrStalled
}

// flipInBulk moves boxed variables to the bound that their reduced costs call for,
// if they outnumber the rows. The primal method would take an iteration for each,
// where the dual takes about one for each row. A few are better shifted, since
// flipping them undoes a good start.
func (s *solver) flipInBulk() {
	var boxed []int32
	for j := range s.Variables() {
		if s.attractive(j) && s.upper[j]-s.lower[j] < hugeValue {
			boxed = append(boxed, j)
		}
	}
	if len(boxed) > s.Rows {
		for _, j := range boxed {
			s.rest(j, s.move[j] > 0)
		}
		s.compute()
	}
}

// startDual shifts costs so that the basis is dual feasible, and lists its violations.
func (s *solver) startDual(perturb bool) {
	for j, move := range s.move {
		switch j := int32(j); {
		case move == 0:
		case s.free(j):
			s.shiftCost(j, 0)
		case s.attractive(j) || perturb && move*s.d[j] < perturbationSize*s.dualTolerance[j] && !s.accurate:
			s.shiftCost(j, move*s.perturbation(s.dualTolerance[j]))
		}
	}
	for position := range s.Basic {
		s.noteViolation(int32(position))
	}
	s.Meter.Add(4 * len(s.move))
}

// shiftCost changes a nonbasic variable's cost so that it has this reduced cost.
func (s *solver) shiftCost(j int32, reducedCost float64) {
	s.cost[j] += reducedCost - s.d[j]
	s.d[j] = reducedCost
}

func (s *solver) noteViolation(position int32) {
	violation := s.violation(s.Basic[position])
	if s.squares[position] = violation * violation; violation != 0 {
		s.violated.add(position)
	}
}

// chooseLeaving returns the position with the steepest edge, or -1 if the basis
// is feasible. It leaves that row of the inverse in InverseRow.
func (s *solver) chooseLeaving() int32 {
	best, bestMerit, kept := int32(-1), -1.0, s.violated.members[:0]
	for _, position := range s.violated.members {
		square := s.squares[position]
		if square == 0 {
			s.violated.listed[position] = false
			continue
		}
		if kept = append(kept, position); square > bestMerit*s.weights[position] {
			best, bestMerit = position, square/s.weights[position]
		}
	}
	if s.violated.members = kept; best < 0 {
		return -1
	}
	s.FindInverseRow(best)
	weight := 0.0
	for _, i := range s.InverseRow.Index {
		weight += s.InverseRow.Values[i] * s.InverseRow.Values[i]
	}
	s.weights[best] = max(weight, leastWeight)
	s.Meter.Add(2*len(kept) + len(s.InverseRow.Index))
	return best
}

// dualIteration makes the variable at a position nonbasic, if it can.
func (s *solver) dualIteration(position int32) error {
	leaving := s.Basic[position]
	violation := s.violation(leaving)
	var entering breakpoint
	if !s.accurate {
		s.FindRow()
		if entering = s.dualRatioTest(violation, s.primalTolerance[leaving], s.smallestPivot()); entering.rate > 0 {
			if s.FindColumn(entering.variable); pivotsAgree(entering.pivot(s, violation), s.Column.Values[position]) {
				return s.dualPivot(position, entering.variable, violation)
			}
		}
		if s.Updates() > 0 {
			return s.Factorize()
		}
	}
	s.RefineRow(position)
	if entering = s.dualRatioTest(violation, s.primalTolerance[leaving], 0); entering.rate == 0 {
		return s.proveInfeasible(position, violation)
	}
	s.FindColumn(entering.variable)
	s.RefineColumn(entering.variable)
	s.Column.Add(position, 0)
	s.Column.Values[position] = entering.pivot(s, violation)
	s.computedAt = -1
	return s.dualPivot(position, entering.variable, violation)
}

// dualPivot takes the step that the ratio test chose, with Row and Column in place.
func (s *solver) dualPivot(position, entering int32, violation float64) error {
	leaving, pivot := s.Basic[position], s.Column.Values[position]
	if s.move[entering]*s.d[entering] < 0 {
		s.shiftCost(entering, 0)
	}
	s.updateDuals(entering, leaving, s.d[entering]/pivot)
	s.flip()

	bound := s.lower[leaving]
	if violation > 0 {
		bound = s.upper[leaving]
	}
	step := (s.x[leaving] - bound) / pivot
	s.updateWeights(position)
	s.moveBasics(s.Column, step)
	s.x[entering] += step
	s.x[leaving], s.move[entering] = bound, 0
	s.setMove(leaving, violation > 0)
	if s.free(entering) {
		s.nonbasicFree--
	}
	err := s.Exchange(position, entering)
	s.noteViolation(position)
	return err
}

func (s *solver) updateDuals(entering, leaving int32, step float64) {
	if d := s.d; step != 0 {
		for _, e := range s.Row {
			d[e.Index] -= step * e.Value
		}
		s.Meter.Add(len(s.Row))
	}
	s.d[entering], s.d[leaving] = 0, -step
}

// flip moves the variables that the ratio test passed to their other bounds.
func (s *solver) flip() {
	if len(s.flips) == 0 {
		return
	}
	for _, b := range s.flips {
		j, from := b.variable, s.x[b.variable]
		s.rest(j, s.move[j] > 0)
		s.AddColumn(s.scratch, j, s.x[j]-from)
	}
	s.Solve(s.scratch)
	s.moveBasics(s.scratch, 1)
	s.scratch.Clear()
}

func (s *solver) moveBasics(column *lu.Vector, step float64) {
	for _, position := range column.Index {
		s.x[s.Basic[position]] -= step * column.Values[position]
		s.noteViolation(position)
	}
	s.Meter.Add(6 * len(column.Index))
}

func (s *solver) updateWeights(position int32) {
	products := s.InverseRow
	s.Solve(products)
	column, weights := s.Column.Values, s.weights
	inverse, weight := 1/column[position], weights[position]
	for _, i := range s.Column.Index {
		ratio := column[i] * inverse
		if weights[i] += ratio * (ratio*weight - 2*products.Values[i]); !(weights[i] > leastWeight) {
			weights[i] = leastWeight
		}
	}
	weights[position] = max(weight*inverse*inverse, leastWeight)
	s.Meter.Add(3 * len(s.Column.Index))
}

// proveInfeasible deals with a violation that no pivot mends. Its row is a ray.
// That ends the solve if the violation is plain; a slight one is excused.
func (s *solver) proveInfeasible(position int32, violation float64) error {
	leaving := s.Basic[position]
	ray := s.AccurateRow(position)
	ray[leaving] = -1
	var objective, magnitude float64
	for j := range ray {
		ray[j] *= math.Copysign(1, violation)
		_, bound := s.Place(int32(j), ray[j] < 0)
		objective += ray[j] * bound
		magnitude += math.Abs(ray[j] * bound)
	}
	if objective > rayStanding*magnitude {
		s.ray = s.rowMultipliers(ray)
		if s.tolerance == ordinary.tolerance || objective > plainStanding*magnitude {
			return errInfeasible
		}
	}
	s.excused[leaving] = 2 * math.Abs(violation)
	s.primalTolerance[leaving] = s.excused[leaving]
	s.noteViolation(position)
	return s.Meter.Check()
}
