//go:build cuda

package cuda

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/lp"
)

func TestConformance(t *testing.T) {
	standin.NeedDevice(t)
	conformance.Run(t, Device{})
}

// With one multiprocessor most grids wrap. With many, none does, and a reduction
// has more blocks than its last block has teams.
func TestConformanceOnOtherDevices(t *testing.T) {
	standin.Need(t)
	for _, multiprocessors := range []int64{1, 300} {
		t.Run(fmt.Sprint(multiprocessors, " multiprocessors"), func(t *testing.T) {
			standin.Set(t, "multiprocessors", multiprocessors)
			standin.Set(t, "seed", multiprocessors)
			matchCPU(t, append(compare.Quick(),
				compare.Case{Name: "many blocks", Rows: 300, Cols: 200, Lengths: []int{2, 5}, Members: 32, Depth: compare.Reductions})...)
		})
	}
}

// The rows outnumber the threads of the largest grid on any device.
func TestGridsThatWrap(t *testing.T) {
	if standin.NeedDevice(t); standin.Active() {
		standin.Set(t, "multiprocessors", 2)
	}
	device := open(t, backend.Spec{A: &lp.Matrix{}, Members: 1}).context.Device
	threads := waves * residentBlocks(device) * blockThreads
	matchCPU(t, compare.Case{
		Name: "wrapping", Rows: threads/2 + 77, Cols: 20, Lengths: []int{1, 0, 2}, Members: 2, Depth: compare.Reductions,
	})
}

func TestEveryWidth(t *testing.T) {
	standin.NeedDevice(t)
	for _, members := range []int{2, 3, 8, 9, 17} {
		matchCPU(t, compare.Case{
			Name: fmt.Sprint(members, " members"), Rows: 9, Cols: 2100, Lengths: []int{3, 40, 0, 1}, DenseRow: true,
			Distinct: 9, Members: members, Depth: compare.Reductions,
		}, compare.Case{
			Name: fmt.Sprint(members, " members, dense column"), Rows: 2100, Cols: 9, Lengths: []int{1, 0}, DenseColumn: true, Members: members,
		})
	}
}

// matchCPU compares each member that both backends hold.
func matchCPU(t *testing.T, cases ...compare.Case) {
	t.Helper()
	differences, err := compare.Devices(t.Context(), cpu.New(1), Device{}, cases...)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range differences {
		if !d.Agrees() {
			t.Errorf("%s: %s", d.Operation, d.Where)
		}
	}
}

// Small integers make each product exact. The vector of the columns is longer
// than the staging buffer.
func TestEveryFormatMultipliesExactly(t *testing.T) {
	standin.NeedDevice(t)
	const columns, length = 1_200_000, 20
	random := rand.New(rand.NewPCG(1, 2))
	a := lp.Matrix{Cols: columns, RowStart: []int64{0}}
	addRows := func(rows, span int, value func() int) {
		for range rows {
			for j := random.IntN(span - length); len(a.Values) < (a.Rows+1)*length; j++ {
				a.ColIndex, a.Values = append(a.ColIndex, int32(j)), append(a.Values, float64(value()))
			}
			a.Rows, a.RowStart = a.Rows+1, append(a.RowStart, int64(len(a.Values)))
		}
	}
	for _, span := range []int{1000, columns} {
		addRows(64, span, func() int { return 1 + random.IntN(3) })
		addRows(1024, span, func() int { return 1 + len(a.Values)%4096 })
		addRows(64, span, func() int { return 5000 + len(a.Values) })
	}
	spec := backend.Spec{A: &a, Members: 1}
	z := spec.Vectors.NewPair()
	g := open(t, spec)
	x, want, got := make([]float64, columns), make([]float64, a.Rows), make([]float64, a.Rows)
	for j := range x {
		x[j] = float64(random.IntN(2001) - 1000)
	}
	for k, j := range a.ColIndex {
		want[k/length] += a.Values[k] * x[j]
	}
	g.Write(z[backend.Columns], 0, x)
	g.MatVec(backend.MatVec{Kind: backend.Product, Dst: z[backend.Rows], Src: z[backend.Columns]})
	g.Read(z[backend.Rows], 0, got)
	back := make([]float64, columns)
	g.Read(z[backend.Columns], 0, back)
	if !slices.Equal(got, want) || !slices.Equal(back, x) {
		t.Error("the product or the operand is wrong")
	}

	m := g.sides[backend.Rows].matrix
	tiles := downloaded[layout.Tile](g, m.at, m.tiles)
	for format := range layout.PieceSums {
		if !slices.ContainsFunc(tiles, func(tile layout.Tile) bool { return tile.Format == format }) {
			t.Errorf("no tile has format %d", format)
		}
	}
}

func TestPowerOfOneIsExact(t *testing.T) {
	standin.NeedDevice(t)
	g := open(t, backend.Spec{A: arrow(3, false, false), Members: 1})
	values := []float64{-0.1, 3, -1e300}
	g.Write(backend.Cost, 0, values)
	g.Elementwise(backend.Elementwise{Kind: backend.Power, Dst: backend.Cost, A: backend.Cost, Alpha: backend.All(1)})
	if g.Read(backend.Cost, 0, values); !slices.Equal(values, []float64{0.1, 3, 1e300}) {
		t.Errorf("got %v", values)
	}
}

// open returns a backend that must not have failed when the test ends.
func open(t testing.TB, spec backend.Spec) *gpu {
	t.Helper()
	g, err := Device{}.open(t.Context(), spec)
	closeLater(t, g, err)
	return g
}

func closeLater(t testing.TB, g *gpu, opening error) {
	t.Helper()
	if opening != nil {
		t.Fatal(opening)
	}
	t.Cleanup(func() {
		if err := cmp.Or(g.Sync(), g.Close()); err != nil {
			t.Error(err)
		}
	})
}
