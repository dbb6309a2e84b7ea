//go:build cuda

package gpu_test

import (
	"context"
	"slices"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
)

// restricting is a GPU that counts its working sets, and the vectors that cross to or
// from the host between the first set and the last.
type restricting struct {
	backend.Backend
	built, pending, crossed int
}

func (r *restricting) Open(ctx context.Context, spec backend.Spec) (_ backend.Backend, err error) {
	r.Backend, err = gpu.New(0).Open(ctx, spec)
	return r, err
}

func (r *restricting) Restrict(keep backend.Pair) backend.Restricted {
	child := r.Backend.Restrict(keep)
	if child != nil {
		if r.built++; r.built > 1 {
			r.crossed += r.pending
		}
		r.pending = 0
	}
	return child
}

func (r *restricting) Read(v backend.Vector, member int, values []float64) {
	r.pending++
	r.Backend.Read(v, member, values)
}

func (r *restricting) Write(v backend.Vector, member int, values []float64) {
	r.pending++
	r.Backend.Write(v, member, values)
}

func TestWorkingSetsStayOnTheDevice(t *testing.T) {
	standin.NeedDevice(t)
	m, device := lptest.Assignment(70), &restricting{}
	result := solve(t, m.Problem, pdlp.Options{Backend: device, Tolerance: 1e-12, NoPresolve: true})
	if err := m.Judge(&result.Solution, 1e-12); err != nil || device.built < 2 || device.crossed > 0 {
		t.Errorf("%d sets, with %d vectors copied between them: %v", device.built, device.crossed, err)
	}
}

func TestABatchHasWorkingSets(t *testing.T) {
	standin.NeedDevice(t)
	m, device, ended := lptest.Assignment(70), &restricting{}, 0
	// Each member gains 5 on one job off the diagonal, which the other does not use.
	cheap := []int{50, 70 + 51}
	scenarios := []pdlp.Scenario{{Cost: map[int]float64{cheap[0]: -5}}, {Cost: map[int]float64{cheap[1]: -5}}}
	batch := pdlp.Batch{Base: m.Problem, Scenarios: slices.Values(scenarios), Size: len(scenarios)}
	options := pdlp.Options{Backend: device, Tolerance: 1e-8, NoPresolve: true, Crossover: pdlp.CrossoverOff}
	err := pdlp.SolveBatch(t.Context(), batch, options, func(k int, r *pdlp.Result) error {
		if ended++; r.Status != m.Answer.Status || r.X[cheap[k]] < 0.99 {
			t.Errorf("member %d is %s, with %v of its cheap column", k, r.Status, r.X[cheap[k]])
		}
		return nil
	})
	if err != nil || device.built == 0 || ended != len(scenarios) {
		t.Errorf("%d ended, with %d sets: %v", ended, device.built, err)
	}
}
