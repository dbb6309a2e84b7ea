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
		method pdlp.Method
		seeds  uint64
	}{{pdlp.Halpern, 200}, {pdlp.PDLP, 20}, {pdlp.Extragradient, 10}} {
		if testing.Short() {
			c.seeds /= 10
		}
		for _, kind := range lptest.Kinds {
			t.Run(fmt.Sprintf("%s/%s", c.method, kind), func(t *testing.T) {
				for seed := range c.seeds {
					agreesWithKnownAnswer(t, lptest.Random(kind, seed), pdlp.Options{Method: c.method})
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
		// decided is the least number of the 100 models that get their answer.
		decided int
	}{
		{all[0:1], 93}, {all[1:2], 99}, {all[2:3], 92}, {all[3:4], 93}, {all[4:5], 99}, {all[5:6], 98}, {all[4:], 97}, {all, 75},
	} {
		t.Run(fmt.Sprint(c.habits), func(t *testing.T) {
			t.Parallel()
			decided := 0
			for seed := range uint64(25) {
				for _, kind := range lptest.Kinds {
					model, unit := lptest.Random(kind, seed).WithHabits(seed, c.habits...)
					if seed%2 == 1 {
						model = model.Negated()
					}
					if decidesRightly(t, model, unit) {
						decided++
					}
				}
				if testing.Short() {
					return
				}
			}
			if decided < c.decided {
				t.Errorf("%d got their answer, want at least %d", decided, c.decided)
			}
		})
	}
}

func decidesRightly(t *testing.T, m lptest.Model, unit float64) bool {
	result, want := mustSolve(t, m.Problem, pdlp.Options{KKTPassLimit: 20_000}), m.Answer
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
