package conformance

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
)

// The reference must give no NaN, and the same answers in ranks as whole.
func TestHost(t *testing.T) { Run(t, hostDevice{}) }

type faultyDevice func(backend.Backend) backend.Backend

func (wrap faultyDevice) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	b, err := hostDevice{}.Open(ctx, spec)
	return wrap(b), err
}

type ignoresSkip struct{ backend.Backend }

func (b ignoresSkip) Elementwise(op backend.Elementwise) {
	op.Skip = 0
	b.Backend.Elementwise(op)
}

type sharesCount struct{ backend.Backend }

func (b sharesCount) Halpern(op backend.Halpern) int {
	op.SinceRestart = backend.All(op.SinceRestart[0])
	return b.Backend.Halpern(op)
}

// keepsEverything is its own restriction.
type keepsEverything struct{ backend.Backend }

func (b keepsEverything) Info() backend.Info {
	info := b.Backend.Info()
	info.Restricts = true
	return info
}

func (b keepsEverything) Restrict(backend.Pair) backend.Restricted { return b }
func (keepsEverything) Gather(...backend.Vector)                   {}
func (keepsEverything) Scatter(...backend.Vector)                  {}
func (keepsEverything) Close() error                               { return nil }

func TestFaultsAreFound(t *testing.T) {
	for operation, device := range map[string]faultyDevice{
		"Elementwise Combine": func(b backend.Backend) backend.Backend { return ignoresSkip{b} },
		"Halpern":             func(b backend.Backend) backend.Backend { return sharesCount{b} },
		"Restrict":            func(b backend.Backend) backend.Backend { return keepsEverything{b} },
	} {
		differences, err := compare.Devices(t.Context(), hostDevice{}, device, compare.Quick()[:2]...)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(differences, func(d compare.Difference) bool { return d.Operation == operation && !d.Agrees() }) {
			t.Errorf("a fault in %s went unnoticed", operation)
		}
	}
}

func TestAdaptiveBlocksBothRejectAndAccept(t *testing.T) {
	mixed := func(r compare.Result) bool {
		if r.Operation != "PDHG adaptive" || !strings.Contains(r.Detail, "Stepper") {
			return false
		}
		for member, stepper := range r.Values {
			// The script starts a member at 3·member attempts, a third accepted.
			attempts, accepted := stepper[2]-float64(3*member), stepper[3]-float64(member)
			if 0 < accepted && accepted < attempts {
				return true
			}
		}
		return false
	}
	for _, c := range append(compare.Quick()[:2], rankCases[0].Case) {
		results, _, err := c.Record(t.Context(), hostDevice{})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(results, mixed) {
			t.Errorf("%s: no block has both an accepted and a rejected attempt", c.Name)
		}
	}
}
