//go:build cuda

package gpu_test

import (
	"cmp"
	"context"
	"slices"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
)

// work is what the driver has done.
type work struct{ graphLaunches, syncs, copied int64 }

func workSoFar() work {
	return work{standin.Get("cuGraphLaunch"), standin.Get("cuStreamSynchronize"), standin.Get("copied")}
}

func (w work) less(v work) work {
	return work{w.graphLaunches - v.graphLaunches, w.syncs - v.syncs, w.copied - v.copied}
}

// spy is a GPU that notes what each Sync served.
type spy struct {
	backend.Backend
	vectors backend.Vectors
	queued  string
	served  map[string][]work
	rays    int
}

func (s *spy) Open(ctx context.Context, spec backend.Spec) (_ backend.Backend, err error) {
	s.vectors = spec.Vectors
	s.Backend, err = gpu.New(0).Open(ctx, spec)
	return s, err
}

func (s *spy) Halpern(op backend.Halpern) int {
	s.queued = "steps"
	return s.Backend.Halpern(op)
}

func (s *spy) PDHG(op backend.PDHG) int {
	s.queued = "steps"
	return s.Backend.PDHG(op)
}

func (s *spy) TrustRegion(z backend.Point, tau, sigma backend.Scalars, out *[backend.MaxWidth]backend.TrustSums) {
	s.queued = cmp.Or(s.queued, "search")
	s.Backend.TrustRegion(z, tau, sigma, out)
}

func (s *spy) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	s.rays++
	s.Backend.Rays(z, out)
}

func (s *spy) Sync() error {
	before := workSoFar()
	err := s.Backend.Sync()
	purpose := cmp.Or(s.queued, "other")
	s.served[purpose], s.queued = append(s.served[purpose], workSoFar().less(before)), ""
	return err
}

// The steps between two checks are one synchronisation. With Halpern it holds the check too,
// with any restart and ray; PDLP's check takes one more, and the rounds of a
// trust-region search. A look for a working set takes one more, ever more rarely.
func TestWorkBetweenTwoChecks(t *testing.T) {
	standin.Need(t)
	for _, nodes := range []int{100, 4200} {
		for method, others := range map[pdlp.Method]int{pdlp.Halpern: 0, pdlp.PDLP: 1} {
			device, checks, restarts, before := &spy{served: map[string][]work{}}, 0, 0, work{}
			nextLook := 60
			progress := func(p pdlp.Progress) {
				served, outside, copied, looks := device.served, workSoFar().less(before), int64(0), 0
				if method == pdlp.Halpern && len(served["other"]) > 0 && p.Iterations >= nextLook {
					looks, nextLook = 1, p.Iterations+p.Iterations/4
				}
				ok := len(served["steps"]) == 1 && len(served["other"]) == others+looks &&
					(method == pdlp.PDLP || served["search"] == nil)
				for purpose, syncs := range served {
					for _, w := range syncs {
						ok, outside = ok && w.graphLaunches <= 3 && w.syncs == 1 && w.copied < 1024, outside.less(w)
						if purpose != "search" {
							copied += w.copied
						}
					}
				}
				if checks > 0 && (!ok || outside != work{} || copied >= 1024) {
					t.Errorf("%s on %d nodes, up to iteration %d: %+v, and %+v besides", method, nodes, p.Iterations, served, outside)
				}
				if p.Iterations > 0 {
					checks++
				}
				if p.Restarted {
					restarts++
				}
				before = workSoFar()
				clear(served)
			}
			solve(t, newPageRank(t, nodes), pdlp.Options{
				Backend: device, Method: method, Tolerance: 1e-15, IterationLimit: 280, Progress: progress,
			})
			if checks < 7 || restarts < 2 || device.rays == 0 {
				t.Errorf("%s on %d nodes made only %d checks, %d restarts and %d tests of rays",
					method, nodes, checks, restarts, device.rays)
			}
		}
	}
}

func scfxm1(t *testing.T) lptest.Model {
	models := lptest.Benchmarks(t, "netlib")
	return read(t, models[slices.IndexFunc(models, func(b lptest.Benchmark) bool { return b.Name == "scfxm1" })])
}

// A node is a kernel or a copy. The 20 steps take 40, if no row is split.
func TestNodesFromOneCheckToTheNext(t *testing.T) {
	standin.Need(t)
	var last pdlp.Progress
	var before int64
	most := map[bool]int64{}
	solve(t, scfxm1(t).Problem, pdlp.Options{Backend: gpu.New(0), IterationLimit: 1200, Progress: func(p pdlp.Progress) {
		nodes := standin.Get("nodes")
		if last.Iterations > 0 && p.Iterations == last.Iterations+20 {
			most[last.Restarted] = max(most[last.Restarted], nodes-before)
		}
		last, before = p, nodes
	}})
	if t.Log(most); most[false] <= 40 || most[false] > 50 || most[true] <= 40 || most[true] > 56 {
		t.Errorf("a block takes up to %d nodes, and after a restart %d", most[false], most[true])
	}
}

func TestGraphsAreReused(t *testing.T) {
	standin.Need(t)
	m := scfxm1(t)
	got := standin.Growth(func() { solveAndJudge(t, m, pdlp.Options{}) }, "cuGraphInstantiate", "cuGraphLaunch", "cuLaunchKernel", "kernels")
	if t.Log(got); 10*got["cuGraphInstantiate"] > got["cuGraphLaunch"] || 5*got["cuLaunchKernel"] > got["kernels"] {
		t.Errorf("the driver counts %v", got)
	}
}

// The manual gives these figures.
func TestDeviceBytesForEachColumnAndRow(t *testing.T) {
	standin.Need(t)
	for _, method := range []pdlp.Method{pdlp.Halpern, pdlp.PDLP, pdlp.PDHG, pdlp.Extragradient} {
		device := &spy{served: map[string][]work{}}
		solve(t, newPageRank(t, 20), pdlp.Options{Backend: device, Method: method, IterationLimit: 1})
		column, row := 8*device.vectors.Count(backend.Columns), 8*device.vectors.Count(backend.Rows)
		if column != 104 || row != 96 {
			t.Errorf("%s takes %d bytes for a column and %d for a row", method, column, row)
		}
	}
}
