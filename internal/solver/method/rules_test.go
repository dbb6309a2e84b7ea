package method

import (
	"testing"

	"github.com/pdlp/pdlp/lp"
)

func TestRestartRules(t *testing.T) {
	s := Paper()
	for _, c := range []struct {
		name           string
		count          int
		last, progress float64
		want           bool
	}{
		{"sufficient decay", 40, 0.5, 0.1, true},
		{"necessary decay, still falling", 40, 0.6, 0.5, false},
		{"necessary decay, rising", 40, 0.4, 0.5, true},
		{"too little decay, rising", 40, 0.92, 0.95, false},
		{"half of all iterations", 500, 1, 0.95, true},
	} {
		m := &Member{Iterations: 1000, SinceRestart: c.count, FirstProgress: 1, LastProgress: c.last}
		if got := s.due(m, c.progress); got != c.want {
			t.Errorf("%s: due is %v", c.name, got)
		}
	}
}

func TestWeightIsClampedOnlyWhileItsResidualStalls(t *testing.T) {
	s := Paper()
	for factor, want := range map[float64]float64{1: leastWeightSlack, 0.25: 1 << 20} {
		m := &Member{Iterations: 100}
		m.Stepper.PrimalWeight = 1
		for restart, residual := 0, 1.0; restart < 20; restart, residual = restart+1, residual*factor {
			// Smoothing by a half turns a ratio of 4 into a doubling.
			s.updateWeight(m, lp.Errors{PrimalResidual: residual, DualResidual: 1}, 1, 4*m.Stepper.PrimalWeight)
		}
		if m.Stepper.PrimalWeight != want {
			t.Errorf("with the residual times %v at each restart, the weight is %v, want %v", factor, m.Stepper.PrimalWeight, want)
		}
	}
}
