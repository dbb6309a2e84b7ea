//go:build cuda

package cuda

import (
	"fmt"
	"regexp"
	"strconv"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
)

// Each refusal names a greater need, until that is enough.
func TestRefusalGivesBothFiguresAndLeaksNothing(t *testing.T) {
	standin.Need(t)
	spec := backend.Spec{A: arrow(500, true, true), Members: 1}
	newBlocks(&spec.Vectors, 1)
	refusal := regexp.MustCompile(`too little memory .* needs (\d+) bytes .* or more, but (\d+) bytes .* are free`)
	for memory := int64(1000); ; {
		standin.Set(t, "memory", memory)
		var err error
		left := standin.Growth(func() {
			var g *gpu
			if g, err = (Device{}).open(t.Context(), spec); err == nil {
				err = g.Close()
			}
		}, resources...)
		for name, count := range left {
			if count != 0 {
				t.Errorf("%d bytes leave %d %s", memory, count, name)
			}
		}
		if err == nil && memory > 1000 {
			return
		}
		figures := refusal.FindStringSubmatch(fmt.Sprint(err))
		if figures == nil || figures[2] != fmt.Sprint(memory) {
			t.Fatalf("with %d bytes free, got %v", memory, err)
		}
		need, _ := strconv.ParseInt(figures[1], 10, 64)
		if need <= memory {
			t.Fatal(err)
		}
		memory = need
	}
}

func TestBatchNarrowsToFitMemoryWhateverIsReported(t *testing.T) {
	standin.Need(t)
	// A member takes 7 vectors of 2000 doubles, or 0.11 MiB, and its share of the buffers.
	spec := backend.Spec{A: arrow(2000, true, true), Members: 100}
	for _, c := range []struct {
		mebibytes, reported int64
		want                int
	}{{64, 100, 32}, {64, 0, 32}, {4, 100, 16}, {4, 10_000, 16}, {1, 100, 4}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			standin.Set(t, "memory", c.mebibytes<<20)
			standin.Set(t, "reported", c.reported)
			if got := open(t, spec).Info().Width; got != c.want {
				t.Errorf("the width is %d, want %d", got, c.want)
			}
		})
	}
}

// The 40,000 nonzeros take 800 kB while the device transposes them, and 480 kB
// otherwise, beside the 170 kB of their layouts.
func TestHostTransposesWhenTheDeviceLacksRoom(t *testing.T) {
	standin.Need(t)
	standin.Set(t, "memory", 850_000)
	matchCPU(t, compare.Case{Name: "full", Rows: 200, Cols: 200, Lengths: []int{200}, Distinct: 2})
}
