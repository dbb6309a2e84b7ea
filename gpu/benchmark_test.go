//go:build cuda

package gpu_test

import (
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/pagerank"
)

// BenchmarkHostTime is the time of a solve, from the model in memory to the result,
// that is not spent in the stand-in driver. One iteration stands for all.
func BenchmarkHostTime(b *testing.B) {
	standin.Need(b)
	p, err := pagerank.New(1_000_000, 0.85, 1)
	if err != nil {
		b.Fatal(err)
	}
	var host time.Duration
	for b.Loop() {
		began, inDriver := time.Now(), standin.Get("nanoseconds")
		if _, err := pdlp.Solve(b.Context(), p, pdlp.Options{Backend: gpu.New(0), IterationLimit: 1}); err != nil {
			b.Fatal(err)
		}
		host += time.Since(began) - time.Duration(standin.Get("nanoseconds")-inDriver)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(host.Seconds()/float64(b.N), "host-s/op")
}
