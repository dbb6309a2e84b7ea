package pdlp_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/lp"
)

// BenchmarkBatch times 64 scenarios as a batch, and as separate solves one after
// another. All have every core.
func BenchmarkBatch(b *testing.B) {
	b.Run("production", func(b *testing.B) {
		base := production(b, 300, 30, 24)
		compareBatch(b, base, marketScenarios(base, 64))
	})
	for _, name := range []string{"wood1p", "maros-r7", "osa-07"} {
		b.Run(name, func(b *testing.B) {
			base := netlibModel(b, name)
			compareBatch(b, base, priceScenarios(base, 64))
		})
	}
}

// priceScenarios raises a tenth of the costs by up to a tenth of their size.
func priceScenarios(base *lp.Problem, count int) []pdlp.Scenario {
	random, scenarios := rand.New(rand.NewPCG(3, 3)), make([]pdlp.Scenario, count)
	for k := range scenarios {
		scenarios[k].Cost = map[int]float64{}
		for j, cost := range base.Cost {
			if random.IntN(10) == 0 {
				scenarios[k].Cost[j] = cost + 0.1*random.Float64()*math.Abs(cost)
			}
		}
	}
	return scenarios
}

func compareBatch(b *testing.B, base *lp.Problem, scenarios []pdlp.Scenario) {
	var separate, chained, warm time.Duration
	timed := func(total *time.Duration, solve func() []*pdlp.Result) {
		began := time.Now()
		results := solve()
		*total += time.Since(began)
		for k, result := range results {
			wantOptimal(b, mustApply(b, scenarios[k], base), result, pdlp.DefaultTolerance)
		}
	}
	for b.Loop() {
		timed(&separate, func() (results []*pdlp.Result) {
			for _, s := range scenarios {
				results = append(results, mustSolve(b, mustApply(b, s, base), pdlp.Options{}))
			}
			return results
		})
		timed(&chained, func() []*pdlp.Result { return solveBatch(b, pdlp.Batch{Base: base}, scenarios, pdlp.Options{}) })
		timed(&warm, func() []*pdlp.Result {
			return solveBatch(b, pdlp.Batch{Base: base, FromBase: true}, scenarios, pdlp.Options{})
		})
	}
	b.ReportMetric(float64(base.A.Nonzeros()), "nonzeros")
	b.ReportMetric(separate.Seconds()/float64(b.N), "s-separate")
	b.ReportMetric(separate.Seconds()/chained.Seconds(), "speedup")
	b.ReportMetric(separate.Seconds()/warm.Seconds(), "speedup-from-base")
}

func BenchmarkAfiro(b *testing.B) {
	p := netlibModel(b, "afiro")
	for b.Loop() {
		mustSolve(b, p, pdlp.Options{Tolerance: 1e-8})
	}
}

// BenchmarkPageRank also reports presolve's share of a solve in which it finds nothing.
func BenchmarkPageRank(b *testing.B) {
	p := pageRank(b, 1_000_000)
	for b.Loop() {
		result := mustSolve(b, p, pdlp.Options{Tolerance: 1e-8})
		b.ReportMetric(float64(result.KKTPasses), "passes")
		b.ReportMetric(100*result.Times.Presolve.Seconds()/result.Times.Total.Seconds(), "%presolve")
		b.ReportMetric(100*result.Times.Setup.Seconds()/result.Times.Total.Seconds(), "%setup")
	}
}
