//go:build cuda

package gpu_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// Each member maximises ka + b for its own k ≥ 2, subject to 1 ≤ a + b ≤ 4, so its
// optimum is 4k. But of every five, one needs a + b ≥ 5 and one has no upper limit.
func mixedBatch(size int) (pdlp.Batch, func(member int) lp.Solution) {
	inf := math.Inf(1)
	base := lptest.Dense("mixed", []lptest.Column{{Cost: 1, Upper: inf}, {Cost: 1, Upper: 1}},
		lptest.Row{Lower: -inf, Values: []float64{1, 1}, Upper: 4}, lptest.Row{Lower: 1, Values: []float64{1, 1}, Upper: inf})
	base.Sense = lp.Maximize
	scenarios, answers := make([]pdlp.Scenario, size), make([]lp.Solution, size)
	for member := range size {
		k := 2 + float64(member)/100
		scenarios[member] = pdlp.Scenario{Cost: map[int]float64{0: k}}
		answers[member] = lp.Solution{Status: lp.Optimal, Objective: 4 * k}
		switch member % 5 {
		case 1:
			scenarios[member].RowLower, answers[member].Status = map[int]float64{1: 5}, lp.Infeasible
		case 3:
			scenarios[member].RowUpper, answers[member].Status = map[int]float64{0: inf}, lp.Unbounded
		}
	}
	return pdlp.Batch{Base: base, Scenarios: slices.Values(scenarios), Size: size}, func(member int) lp.Solution { return answers[member] }
}

func TestBatchesWithMixedStatuses(t *testing.T) {
	standin.NeedDevice(t)
	for _, size := range []int{1, 7, 64, 1000} {
		for _, options := range []pdlp.Options{
			{Method: pdlp.Halpern, Crossover: pdlp.CrossoverOff}, {Method: pdlp.PDLP}, {Method: pdlp.Halpern, Crossover: pdlp.CrossoverOn},
		} {
			t.Run(fmt.Sprint(size, "/", options.Method, "/", options.Crossover), func(t *testing.T) {
				batch, answer := mixedBatch(size)
				scenarios, reported := slices.Collect(batch.Scenarios), make([]int, size)
				options.Backend, options.NoPresolve, options.IterationLimit = gpu.New(0), true, 10_000
				err := pdlp.SolveBatch(t.Context(), batch, options, func(member int, r *pdlp.Result) error {
					reported[member]++
					p, err := scenarios[member].Apply(batch.Base)
					if err == nil {
						err = lptest.Model{Problem: p, Answer: answer(member)}.Judge(&r.Solution, pdlp.DefaultTolerance)
					}
					if options.Crossover == pdlp.CrossoverOn && r.Status == lp.Optimal && r.Basis == nil {
						t.Errorf("member %d has no basis", member)
					}
					if err != nil || r.Backend != "gpu" {
						t.Errorf("member %d on the %s: %v", member, r.Backend, err)
					}
					return nil
				})
				if err != nil || slices.Min(reported) != 1 || slices.Max(reported) != 1 {
					t.Errorf("got %v, with members reported %v times", err, reported)
				}
			})
		}
	}
}
