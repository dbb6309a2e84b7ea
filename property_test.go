package pdlp_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// agreesWithKnownAnswer solves a model in both senses, with presolve and without.
func agreesWithKnownAnswer(t *testing.T, model lptest.Model, options pdlp.Options) {
	t.Helper()
	options.Tolerance, options.KKTPassLimit = 1e-8, 200_000
	for _, m := range []lptest.Model{model, model.Negated()} {
		for _, options.NoPresolve = range []bool{false, true} {
			result, err := pdlp.Solve(t.Context(), m.Problem, options)
			if err == nil {
				err = m.Judge(&result.Solution, options.Tolerance)
			}
			if err != nil {
				t.Errorf("%s, maximised: %v, presolved: %v: %v", m.Problem.Name, m.Problem.Sense == lp.Maximize, !options.NoPresolve, err)
			}
		}
	}
}

func TestRandomModelsGetTheirKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		method    pdlp.Method
		crossover pdlp.Crossover
		seeds     uint64
	}{{pdlp.Halpern, off, 200}, {pdlp.Halpern, pdlp.CrossoverAuto, 100}, {pdlp.PDLP, off, 20}, {pdlp.PDLP, pdlp.CrossoverOn, 10}, {pdlp.Extragradient, off, 10}} {
		if testing.Short() {
			c.seeds /= 10
		}
		for _, kind := range lptest.Kinds {
			t.Run(fmt.Sprintf("%s/%s/%s", c.method, c.crossover, kind), func(t *testing.T) {
				for seed := range c.seeds {
					agreesWithKnownAnswer(t, lptest.Random(kind, seed), pdlp.Options{Method: c.method, Crossover: c.crossover})
				}
			})
		}
	}
}

// A solve may fail to end within the limit, as a ray must hold to 1e-8 of its
// objective whatever the units. But what it says must be true.
func TestUsersHabitsNeverMakeAnAnswerWrong(t *testing.T) {
	all := lptest.Habits
	for _, c := range []struct {
		habits []lptest.Habit
		// The least numbers of the 100 models that get their answer by iterating
		// alone, and by default.
		alone, byDefault int
	}{
		{all[0:1], 93, 99}, {all[1:2], 99, 100}, {all[2:3], 92, 94}, {all[3:4], 93, 99},
		{all[4:5], 99, 100}, {all[5:6], 98, 100}, {all[6:7], 97, 100}, {all[4:6], 97, 100},
		{all[:6], 77, 89}, {all, 66, 88},
	} {
		t.Run(fmt.Sprint(c.habits), func(t *testing.T) {
			t.Parallel()
			decided := map[pdlp.Crossover]int{}
			for seed := range uint64(25) {
				for _, kind := range lptest.Kinds {
					model, unit := lptest.Random(kind, seed).WithHabits(seed, c.habits...)
					if seed%2 == 1 {
						model = model.Negated()
					}
					for _, crossover := range []pdlp.Crossover{off, pdlp.CrossoverAuto} {
						if decidesRightly(t, model, unit, crossover) {
							decided[crossover]++
						}
					}
				}
				if testing.Short() {
					return
				}
			}
			if decided[off] < c.alone || decided[pdlp.CrossoverAuto] < c.byDefault {
				t.Errorf("%v got their answer, want at least %d and %d", decided, c.byDefault, c.alone)
			}
		})
	}
}

func decidesRightly(t *testing.T, m lptest.Model, unit float64, crossover pdlp.Crossover) bool {
	result, want := mustSolve(t, m.Problem, pdlp.Options{KKTPassLimit: 20_000, Crossover: crossover}), m.Answer
	switch result.Status {
	case lp.IterationLimit, lp.NumericalError:
		return false
	case lp.InfeasibleOrUnbounded:
		if want.Status != lp.Optimal {
			return false
		}
	}
	err := m.Judge(&result.Solution, pdlp.DefaultTolerance)
	if err != nil || want.Status == lp.Optimal && math.Abs(result.Objective-want.Objective) > 1e-5*max(unit, math.Abs(want.Objective)) {
		t.Errorf("%s: the objective is %v, want %v: %v", m.Problem.Name, result.Objective, want.Objective, err)
	}
	return true
}
