package partition

import (
	"context"
	"errors"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/comm/commtest"
	"github.com/pdlp/pdlp/internal/lptest"
)

// led gives use the leader's device. A rank's own is the CPU unless preferred names one.
func led(size int, preferred map[int]backend.Device, use func(backend.Device) error) error {
	return commtest.Run(size, func(g *comm.Group) error {
		hardware := Hardware{Preferred: cpu.New(1), CPU: cpu.New(1)}
		if device := preferred[g.Rank]; device != nil {
			hardware.Preferred = device
		}
		if !g.Leads() {
			return Follow(g, hardware)
		}
		return use(Lead(g, hardware))
	})
}

func TestLedBackendComputesWhatOneProcessDoes(t *testing.T) {
	cases := []compare.Case{
		{Name: "dense lines", Rows: 150, Cols: 170, Lengths: []int{0, 3, 7}, DenseRow: true, DenseColumn: true, ZeroShare: 0.1, Depth: compare.Everything},
		{Name: "two rows", Rows: 2, Cols: 5, Lengths: []int{3}, Depth: compare.Reductions},
	}
	for size := 1; size <= 4; size++ {
		if testing.Short() && size != 3 {
			continue
		}
		err := led(size, nil, func(device backend.Device) error {
			differences, err := compare.Devices(t.Context(), cpu.New(1), device, cases...)
			for _, d := range differences {
				if !d.Agrees() {
					t.Errorf("%d ranks: %+v", size, d)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestLedSolves(t *testing.T) {
	for k, m := range append(lptest.Tiny(), lptest.Workshop()) {
		err := led(2+k%3, nil, func(device backend.Device) error {
			result, err := pdlp.Solve(t.Context(), m.Problem, pdlp.Options{Backend: device, NoPresolve: k%2 == 0, IterationLimit: 100_000})
			if err != nil {
				return err
			}
			return m.Judge(&result.Solution, pdlp.DefaultTolerance)
		})
		if err != nil {
			t.Errorf("%s: %v", m.Problem.Name, err)
		}
	}
}

func TestAFailureOnAnyRankEndsTheLedSolve(t *testing.T) {
	p := lptest.Random(lptest.Feasible, 1).Problem
	for after := -1; after < 100; after += 3 {
		if testing.Short() && after%5 != 0 {
			continue
		}
		failing := map[int]backend.Device{(after + 1) % 4: commtest.Failing{Device: cpu.New(1), After: after}}
		err := led(4, failing, func(device backend.Device) error {
			_, err := pdlp.Solve(t.Context(), p, pdlp.Options{Backend: device, NoPresolve: true, Tolerance: 1e-12})
			return err
		})
		if !errors.Is(err, commtest.ErrBroken) {
			t.Errorf("after %d exchanges: %v", after, err)
		}
	}
}

// pretendGPU opens backends that fail if they are used.
type pretendGPU struct{ backend.Backend }

func (pretendGPU) Open(context.Context, backend.Spec) (backend.Backend, error) {
	return pretendGPU{}, nil
}
func (pretendGPU) Info() backend.Info { return backend.Info{Name: "gpu", Width: 1} }
func (pretendGPU) Close() error       { return nil }

func TestAllTakeTheCPUIfOneRankDoes(t *testing.T) {
	m := lptest.Workshop()
	err := led(3, map[int]backend.Device{0: pretendGPU{}, 2: pretendGPU{}}, func(device backend.Device) error {
		result, err := pdlp.Solve(t.Context(), m.Problem, pdlp.Options{Backend: device, NoPresolve: true})
		if err != nil {
			return err
		}
		if result.Backend != "cpu" {
			t.Errorf("the backend is %s", result.Backend)
		}
		return m.Judge(&result.Solution, pdlp.DefaultTolerance)
	})
	if err != nil {
		t.Fatal(err)
	}
}
