// Package compare runs the same operations on two backends and reports where
// their results differ. It serves the conformance suite and, as it does not
// import package testing, the program's own diagnosis of a device.
package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
)

// tolerance is the largest Difference that the order of a sum or a fused
// multiply-add explains.
const tolerance = 1e-10

// Difference is the worst disagreement in the results of one operation.
type Difference struct {
	Operation string
	// Size is |got − want|/(1 + |want|). It is infinite if only one is finite,
	// or if they differ at all in a result that involves no rounding.
	Size float64
	// Where describes the worst entry, and is empty if Size is 0.
	Where string
}

// Agrees reports whether rounding explains the difference.
func (d Difference) Agrees() bool { return d.Size <= tolerance }

// Devices runs the cases on both devices, and returns a Difference for each
// operation, in the order of first use.
func Devices(ctx context.Context, reference, device backend.Device, cases ...Case) ([]Difference, error) {
	var worst []Difference
	for _, c := range cases {
		got, width, err := c.Record(ctx, device)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		c.Members = width
		want, _, err := c.Record(ctx, reference)
		if err != nil {
			return nil, fmt.Errorf("%s, on the reference: %w", c.Name, err)
		}
		for k, result := range got {
			at := slices.IndexFunc(worst, func(d Difference) bool { return d.Operation == result.Operation })
			if at < 0 {
				at, worst = len(worst), append(worst, Difference{Operation: result.Operation})
			}
			if size, where := result.distance(want[k]); size > worst[at].Size {
				worst[at].Size, worst[at].Where = size, c.Name+": "+where
			}
		}
	}
	return worst, nil
}

// Result is one vector or set of sums that an operation gave.
type Result struct {
	Operation, Detail string
	// Exact says that no rounding is involved.
	Exact bool
	// Values is indexed by member. It is nil for a member that was fed NaN.
	Values [][]float64
}

func (r Result) distance(reference Result) (worst float64, where string) {
	for member := range min(len(r.Values), len(reference.Values)) {
		for i, got := range r.Values[member] {
			want := reference.Values[member][i]
			if got == want {
				continue
			}
			size := math.Abs(got-want) / (1 + math.Abs(want))
			if r.Exact || math.IsNaN(size) {
				size = math.Inf(1)
			}
			if size > worst {
				worst = size
				where = fmt.Sprintf("%s, member %d, entry %d: got %v, want %v", r.Detail, member, i, got, want)
			}
		}
	}
	return worst, where
}

// Record runs the case on a device, and returns its results and the width that
// the backend chose.
func (c Case) Record(ctx context.Context, device backend.Device) (results []Result, width int, err error) {
	s := newScript(c)
	s.Backend, err = device.Open(ctx, backend.Spec{A: &s.a, Members: max(c.Members, 1), Vectors: s.vectors})
	if err != nil {
		return nil, 0, err
	}
	defer func() { err = errors.Join(err, s.Close()) }()

	s.width = s.Info().Width
	if s.width < 1 || s.width > backend.MaxWidth || c.Members <= 1 && s.width != 1 {
		return nil, 0, fmt.Errorf("width is %d for %d members", s.width, c.Members)
	}
	for _, part := range s.parts() {
		part()
		if err := errors.Join(s.err, s.Sync(), ctx.Err()); err != nil {
			return nil, 0, err
		}
	}
	return s.results, s.width, nil
}
