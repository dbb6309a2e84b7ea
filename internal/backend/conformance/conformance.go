// Package conformance is the suite that every backend passes. It compares each
// operation with a plain transcription of the interface's doc comments.
package conformance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/comm/commtest"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/lp"
)

// Run tests a device, in subtests named after the cases. With -short it leaves
// out the largest batches.
func Run(t *testing.T, device backend.Device) {
	t.Helper()
	for _, c := range compare.All() {
		t.Run(c.Name, func(t *testing.T) {
			if testing.Short() && c.Members*(c.Rows+c.Cols) > 10_000 {
				t.Skip("too large for -short")
			}
			if err := matchHost(t, device, c); err != nil {
				t.Fatal(err)
			}
		})
	}
	for _, c := range rankCases {
		t.Run(fmt.Sprintf("ranks/%d, %s", c.ranks, c.Name), func(t *testing.T) {
			hardware := partition.Hardware{Preferred: device, CPU: device}
			err := commtest.Run(c.ranks, func(g *comm.Group) error {
				if !g.Leads() {
					return partition.Follow(g, hardware)
				}
				return matchHost(t, partition.Lead(g, hardware), c.Case)
			})
			if err != nil {
				t.Fatal(err)
			}
		})
	}
	for _, share := range []float64{0, 0.3, 1} {
		t.Run(fmt.Sprint("restricted to ", share), func(t *testing.T) {
			restricts(t, device, 1, share)
			restricts(t, device, 3, share)
		})
	}
	t.Run("same bits", func(t *testing.T) { sameBits(t, device) })
	t.Run("cancelled", func(t *testing.T) { cancelled(t, device) })
}

var rankCases = []struct {
	ranks int
	compare.Case
}{
	{2, compare.Case{
		Name: "mixed lengths", Rows: 45, Cols: 60, Lengths: []int{3, 0, 7, 1, 30}, ZeroShare: 0.05, Depth: compare.Everything,
	}},
	{3, compare.Case{
		Name: "dense row and column", Rows: 100, Cols: 900, Lengths: []int{2, 4}, DenseRow: true, DenseColumn: true,
		Distinct: 6, Depth: compare.Reductions,
	}},
	{3, compare.Case{Name: "more than rows", Rows: 2, Cols: 14, Lengths: []int{9}, Depth: compare.Reductions}},
	{2, compare.Case{Name: "no ghosts", Rows: 5, Cols: 1, Depth: compare.Reductions}},
}

func matchHost(t *testing.T, device backend.Device, c compare.Case) error {
	t.Helper()
	differences, err := compare.Devices(t.Context(), hostDevice{}, device, c)
	for _, d := range differences {
		if !d.Agrees() {
			t.Errorf("%s: %s", d.Operation, d.Where)
		}
	}
	return err
}

func sameBits(t *testing.T, device backend.Device) {
	t.Helper()
	equal := func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(u, v float64) bool { return math.Float64bits(u) == math.Float64bits(v) })
	}
	for _, c := range []compare.Case{
		{Name: "single", Rows: 600, Cols: 5000, Lengths: []int{3, 40, 1}, DenseRow: true, Depth: compare.Reductions},
		{Name: "batch", Rows: 70, Cols: 300, Lengths: []int{3, 40, 1}, DenseRow: true, Members: 3, Depth: compare.Reductions},
	} {
		first, _, firstErr := c.Record(t.Context(), device)
		second, _, secondErr := c.Record(t.Context(), device)
		if err := errors.Join(firstErr, secondErr); err != nil {
			t.Fatal(err)
		}
		for k, result := range first {
			if !slices.EqualFunc(result.Values, second[k].Values, equal) {
				t.Errorf("%s: %s, %s, differs between two runs", c.Name, result.Operation, result.Detail)
			}
		}
	}
}

func cancelled(t *testing.T, device backend.Device) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := lp.Matrix{Rows: 1, Cols: 1, RowStart: []int64{0, 1}, ColIndex: []int32{0}, Values: []float64{2}}
	b, err := device.Open(ctx, backend.Spec{A: &a, Members: 1})
	if err == nil {
		err = b.Close()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("Open with a cancelled context gave %v, want its error", err)
	}
}
