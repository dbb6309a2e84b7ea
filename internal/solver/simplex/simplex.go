// Package simplex takes any basis to an optimal one, or to a ray.
//
// The dual method makes the basis feasible, with costs shifted so that it can
// start; the primal method then makes it optimal for the true costs. Each
// perturbs the model against cycling, so they alternate until neither has work.
// That is done at ever finer tolerances, down to the noise in the model's own
// numbers, since a violation of 1e-9 can decide an answer.
package simplex

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/pdlp/pdlp/internal/solver/basis"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// ErrStalled is for a solve that rounding error keeps from ending.
var ErrStalled = errors.New("the simplex method did not settle")

// precision is one of the stages of a solve.
type precision struct {
	// tolerance is the least violation that counts, in the scaled model.
	tolerance float64
	// refined values are computed to the last digit, and so are accurate pivots.
	refined, accurate bool
}

var (
	ordinary = precision{tolerance: 1e-7}
	fine     = precision{tolerance: 1e-10, refined: true}
	// A smaller violation may be the work of dust: an entry of 1e-16 where 0 was meant.
	finest = precision{tolerance: 1e-13, refined: true, accurate: true}
)

const (
	// maxRounds bounds the turns that the two methods take at one precision. From
	// accurateRound on, pivots that were too small to see may be the cause.
	maxRounds, accurateRound = 12, 4
	// Finer precisions may take as much work as the first did, and refinementWork
	// more; or generousRefinement more, if the budget has it.
	refinementWork, generousRefinement = 20_000_000, 400_000_000
)

// solver is the simplex method on one basis. Its vectors are by variable.
type solver struct {
	*basis.Basis
	precision

	x, d []float64
	// move is 1 for a nonbasic variable that may rise, and -1 for one that may
	// fall. It is 0 for a basic or fixed one, and either sign for a free one.
	move []float64
	// The working costs and bounds are the model's, shifted.
	cost, lower, upper []float64
	// A violation counts if it exceeds the variable's tolerance.
	primalTolerance, dualTolerance []float64
	// excused holds the violations that no pivot can mend, and that prove nothing.
	excused map[int32]float64
	// nonbasicFree is at least the number of nonbasic variables with no bound.
	nonbasicFree int
	// computedAt is the count of factorizations when x and d were last computed.
	computedAt int

	random *rand.Rand
	dualState
	// ray is the last proof of infeasibility that was found, or nil.
	ray []float64
}

// Solve optimises from b. atUpper says, by
// variable, which nonbasic ones start at their upper bound.
//
// The solution is in the problem's units, and has no objective or reduced costs.
// An optimal one also has a DualRay if the model is infeasible by less than the
// ordinary tolerance. The error is the meter's, or says why the solve failed.
func Solve(b *basis.Basis, atUpper []bool) (*lp.Solution, error) {
	s := newSolver(b, atUpper)
	began := s.Meter.Done
	best, err := s.optimize(ordinary)
	if err != nil || best != nil {
		return best, err
	}
	limit := s.Meter.Limit
	defer func() { s.Meter.Limit = limit }()
	// A vertex in hand is worth finishing, even past the budget.
	first := s.Meter.Done - began
	s.Meter.Limit = s.Meter.Done + min(max(s.Meter.Left(), first+refinementWork), first+generousRefinement)
	for _, next := range []precision{fine, finest, {}} {
		s.restore(finest)
		best = s.vertex()
		if next == (precision{}) || s.primalFeasible() && s.dualFeasible() {
			break
		}
		verdict, err := s.optimize(next)
		if errors.Is(err, work.ErrBudget) || errors.Is(err, ErrStalled) || errors.Is(err, basis.ErrUnstable) {
			return best, nil
		}
		if err != nil || verdict != nil {
			return verdict, err
		}
	}
	return best, nil
}

func newSolver(b *basis.Basis, atUpper []bool) *solver {
	vector := func() []float64 { return make([]float64, b.Variables()) }
	s := &solver{
		Basis: b, x: vector(), d: vector(), move: vector(), cost: vector(), lower: vector(), upper: vector(),
		primalTolerance: vector(), dualTolerance: vector(), excused: map[int32]float64{},
		random: rand.New(rand.NewPCG(1, 2)), dualState: newDualState(b.Rows),
	}
	for j, up := range atUpper {
		if up {
			s.move[j] = -1
		}
	}
	return s
}

// optimize returns nil at an optimal basis, and else a solution with a ray.
func (s *solver) optimize(p precision) (*lp.Solution, error) {
	for round := range maxRounds {
		p.accurate = p.accurate || round >= accurateRound
		p.refined = p.refined || round > 1
		s.restore(p)
		if !s.primalFeasible() {
			switch err := s.dual(); {
			case errors.Is(err, errInfeasible):
				return &lp.Solution{Status: lp.Infeasible, DualRay: s.ray}, nil
			case errors.Is(err, ErrStalled):
				continue
			case err != nil:
				return nil, err
			}
			if s.restore(p); !s.primalFeasible() && s.dualFeasible() {
				continue
			}
		}
		if s.dualFeasible() {
			return nil, nil
		}
		feasible := slices.Clone(s.x)
		ray, err := s.primal()
		if ray != nil {
			return &lp.Solution{Status: lp.Unbounded, X: s.columnValues(feasible), PrimalRay: s.columnValues(ray)}, nil
		}
		if err != nil && !errors.Is(err, ErrStalled) {
			return nil, err
		}
	}
	return nil, ErrStalled
}

// patience returns the iterations after which one turn of a method is taken to be cycling.
func (s *solver) patience() int { return 1000 + 20*int(s.Variables()) }

// vertex returns the present basic solution.
func (s *solver) vertex() *lp.Solution {
	return &lp.Solution{
		Status: lp.Optimal, X: s.columnValues(s.x), Y: s.rowMultipliers(s.d), DualRay: s.ray,
		Basis: s.Statuses(func(j int32) bool { return s.move[j] < 0 || s.move[j] == 0 && s.d[j] < 0 }),
	}
}

// columnValues returns the columns' part of x, in the problem's units.
func (s *solver) columnValues(x []float64) []float64 {
	values := make([]float64, s.Cols)
	for j := range values {
		values[j] = x[j]*s.ValueUnit(int32(j)) + 0 // Adding 0 turns −0 into 0.
	}
	return values
}

// rowMultipliers returns the slacks' part of d, in the problem's units.
func (s *solver) rowMultipliers(d []float64) []float64 {
	y := make([]float64, s.Rows)
	for i := range y {
		j := s.Slack(int32(i))
		y[i] = d[j] * s.CostUnit(j)
	}
	return y
}
