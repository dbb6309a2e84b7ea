//go:build cuda

package gpu_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/lp"
)

func TestAutoChoosesAndSaysWhy(t *testing.T) {
	standin.Need(t)
	small, large := newPageRank(t, 100), newPageRank(t, 21_000)
	for _, c := range []struct {
		p               *lp.Problem
		setting         string
		value           int64
		backend, reason string
	}{
		{large, "devices", 1, "gpu", "compute capability 8.0"},
		{small, "devices", 1, "cpu", "too small"},
		{large, "devices", 0, "cpu", "no CUDA device"},
		{large, "memory", 1 << 20, "cpu", "but 1048576 bytes (1.0 MiB) are free"},
		{large, "fail", 2, "cpu", "cuInit: CUDA_ERROR_UNKNOWN"},
	} {
		t.Run(c.reason, func(t *testing.T) {
			standin.Set(t, c.setting, c.value)
			r := solve(t, c.p, pdlp.Options{Backend: gpu.Auto(0, nil), IterationLimit: 1})
			if r.Backend != c.backend || !strings.Contains(r.Hardware, c.reason) {
				t.Errorf("got %s: %s", r.Backend, r.Hardware)
			}
		})
	}
}

// awaitNoContext waits for a start that nobody waited for to end.
func awaitNoContext() {
	for standin.Get("contexts") > 0 {
		time.Sleep(10 * time.Millisecond)
	}
}

func TestAutoDoesNotWaitLongerForTheGPUThanTheCPUWouldTake(t *testing.T) {
	standin.Need(t)
	defer awaitNoContext()
	standin.Set(t, "compiling", 3000)
	r := solve(t, newPageRank(t, 21_000), pdlp.Options{Backend: gpu.Auto(0, nil), IterationLimit: 1, NoPresolve: true})
	if r.Backend != "cpu" || !strings.Contains(r.Hardware, "still starting") {
		t.Errorf("got %s: %s", r.Backend, r.Hardware)
	}
}

// Presolve is held up until the kernels are loaded, which nothing else would ask for.
func TestGPUStartsDuringPresolve(t *testing.T) {
	standin.Need(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	loaded := standin.Get("cuModuleLoadDataEx") + 1
	r, err := pdlp.Solve(ctx, newPageRank(t, 21_000), pdlp.Options{Backend: gpu.Auto(0, nil), IterationLimit: 1, Progress: func(p pdlp.Progress) {
		for p.Phase == pdlp.Presolving && standin.Get("cuModuleLoadDataEx") < loaded && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
	}})
	if err != nil || r.Status != lp.IterationLimit || standin.Get("cuModuleLoadDataEx") != loaded || standin.Get("contexts") != 0 {
		t.Errorf("got %+v, %v, and %d contexts are left", r, err, standin.Get("contexts"))
	}
}

// The backend's own tests fail every call; here some reach it through a solve.
func TestFailureDuringASolveIsAnError(t *testing.T) {
	standin.Need(t)
	p, options := newPageRank(t, 20), pdlp.Options{Backend: gpu.New(0), IterationLimit: 60, Crossover: pdlp.CrossoverOff}
	calls := standin.Growth(func() { solve(t, p, options) }, "calls")["calls"]
	for n := calls; n > 0; n -= 13 {
		standin.Set(t, "fail", n)
		_, err := pdlp.Solve(t.Context(), p, options)
		if err == nil || !strings.Contains(err.Error(), standin.Injected()+": ") || standin.Get("objects")+standin.Get("orphans") != 0 {
			t.Errorf("failing call %d, %s, gives %v, and leaves %d objects", n, standin.Injected(), err, standin.Get("objects"))
		}
	}
}
