//go:build cuda

package cuda

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// loopback is a rank that receives what it sends.
type loopback struct{ share, reduce error }

func (l loopback) Share(_ backend.Side, send, ghosts []float64) error {
	copy(ghosts, send)
	return l.share
}

func (l loopback) Reduce(_, _ []float64) error { return l.reduce }

// useEverything opens a backend, runs each kind of operation and closes it.
func useEverything(ctx context.Context, exchange backend.Exchange) error {
	spec := backend.Spec{A: arrow(3, true, false), Members: 1}
	if exchange != nil {
		// The last entry of each side is a ghost.
		own := &lp.Matrix{Rows: 3, Cols: 4, RowStart: []int64{0, 1, 2, 4}, ColIndex: []int32{0, 1, 2, 3}, Values: []float64{1, 1, 1, 1}}
		send := &lp.Matrix{Rows: 1, Cols: 3, RowStart: []int64{0, 1}, ColIndex: []int32{0}, Values: []float64{1}}
		spec.A, spec.Ranks = own, &backend.Ranks{AT: own, Send: [2]*lp.Matrix{send, send}, Exchange: exchange}
	}
	b := newBlocks(&spec.Vectors, 1)
	g, err := Device{}.open(ctx, spec)
	if err != nil {
		return err
	}
	g.graphs.capacity = 12
	values, z := make([]float64, 3), backend.Point{Z: b.pdhg.Z, Product: b.pdhg.Sum}
	fillModel(g)
	g.Write(backend.Cost, 0, values)
	g.Halpern(b.halpern)
	g.PDHG(b.pdhg)
	g.MatVec(backend.MatVec{Kind: backend.LogSum, Dst: b.pdhg.AX, Src: backend.Cost})
	g.Inner(backend.Inner{A: backend.Cost, C: backend.Cost}, new(backend.Scalars))
	g.Check(backend.Check{Point: z, Move: backend.Cost, Strict: new(backend.Strict), Scratch: b.pdhg.Trial}, new(backend.CheckSums))
	g.Largest(backend.Cost, new(backend.Scalars))
	g.Residuals(z, new([backend.MaxWidth]backend.ResidualSums))
	g.Rays(z, new([backend.MaxWidth]backend.RaySums))
	g.TrustRegion(z, backend.All(1), backend.All(1), new([backend.MaxWidth]backend.TrustSums))
	g.Read(backend.Cost, 0, values)
	// The second time builds a graph, and the third displaces it.
	for _, b.halpern.Steps = range []int{3, 3, 4, 4} {
		g.Halpern(b.halpern)
		g.flush()
	}
	if exchange == nil {
		if child := g.restrict(backend.Pair{backend.ColLower, backend.RowLower}); child != nil {
			child.Gather(backend.Cost)
			err = child.Close()
		}
	}
	return cmp.Or(g.Sync(), err, g.Close())
}

var resources = []string{"objects", "allocated", "contexts", "pushed", "orphans"}

func TestFailureOfAnyCallIsNamedAndLeaksNothing(t *testing.T) {
	standin.Need(t)
	for _, exchange := range []backend.Exchange{nil, loopback{}} {
		var err error
		calls := standin.Growth(func() { err = useEverything(t.Context(), exchange) }, "calls")["calls"]
		if err != nil {
			t.Fatal(err)
		}
		hit := map[string]bool{}
		// A rank mostly repeats the calls of a whole solve, so a sample of them serves.
		stride := int64(1)
		if exchange != nil {
			stride = 5
		}
		for n := int64(1); n <= calls; n += stride {
			standin.Set(t, "fail", n)
			left := standin.Growth(func() { err = useEverything(t.Context(), exchange) }, resources...)
			call := standin.Injected()
			hit[call] = true
			if err == nil || !strings.Contains(err.Error(), call+": CUDA_ERROR_UNKNOWN") {
				t.Errorf("failing call %d, %s, gives %v", n, call, err)
			}
			for name, count := range left {
				if count != 0 {
					t.Errorf("failing call %d, %s, leaves %d %s", n, call, count, name)
				}
			}
		}
		t.Logf("failed %d kinds of %d calls", len(hit), calls)
	}
}

func TestFailedExchangeIsReported(t *testing.T) {
	standin.NeedDevice(t)
	lost := errors.New("a rank is lost")
	for _, exchange := range []loopback{{share: lost}, {reduce: lost}} {
		if err := useEverything(t.Context(), exchange); !errors.Is(err, lost) {
			t.Errorf("%+v gives %v", exchange, err)
		}
	}
}

func TestInspectHoldsTheContextUntilItEnds(t *testing.T) {
	standin.Need(t)
	before, found := standin.Get("contexts"), errors.New("a finding")
	var during int64
	err := Device{}.Inspect(func(Hardware) error {
		during = standin.Get("contexts")
		return found
	})
	if after := standin.Get("contexts"); !errors.Is(err, found) || during != before+1 || after != before {
		t.Errorf("got %v, with %d, %d and %d contexts", err, before, during, after)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	standin.NeedDevice(t)
	for want, misuse := range map[string]func(g *gpu){
		"4 values for member 0": func(g *gpu) { g.Write(backend.Cost, 0, make([]float64, 4)) },
		"3 values for member 1": func(g *gpu) { g.Read(backend.Cost, 1, make([]float64, 3)) },
		driver.ErrClosed.Error(): func(g *gpu) {
			_ = g.Close()
			fillModel(g)
			g.Write(backend.Cost, 0, make([]float64, 3))
		},
	} {
		g, err := Device{}.open(t.Context(), backend.Spec{A: arrow(3, false, false), Members: 1})
		if err != nil {
			t.Fatal(err)
		}
		misuse(g)
		if err := cmp.Or(g.Sync(), g.Close()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
