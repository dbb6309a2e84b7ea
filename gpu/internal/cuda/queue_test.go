//go:build cuda

package cuda

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// arrow returns an identity matrix, with a full first row or column if asked.
func arrow(n int, row, column bool) *lp.Matrix {
	var rows, columns []int
	for i := range n {
		rows, columns = append(rows, i), append(columns, i)
		if row {
			rows, columns = append(rows, 0), append(columns, i)
		}
		if column {
			rows, columns = append(rows, i), append(columns, 0)
		}
	}
	a, _ := lp.FromTriplets(n, n, rows, columns, slices.Repeat([]float64{1}, len(rows)))
	return &a
}

// blocks is a block of each kind, on vectors of their own.
type blocks struct {
	halpern backend.Halpern
	pdhg    backend.PDHG
}

func newBlocks(vectors *backend.Vectors, steps int) blocks {
	short := backend.All(1e-3)
	return blocks{
		backend.Halpern{Steps: steps, State: vectors.NewPair(), Anchor: vectors.NewPair(), Tau: short, Sigma: short},
		backend.PDHG{
			Steps: steps, Z: vectors.NewPair(), Sum: vectors.NewPair(), Trial: vectors.NewPair(),
			AX: vectors.New(backend.Rows), TrialAX: vectors.New(backend.Rows),
			Steppers: &[backend.MaxWidth]backend.Stepper{{StepSize: 1e-3, PrimalWeight: 1}},
		},
	}
}

// fillModel gives every entry the bounds [1, 2], metric 1 and cost 1.
func fillModel(b backend.Backend) {
	for v, value := range map[backend.Vector]float64{
		backend.ColLower: 1, backend.ColUpper: 2, backend.ColMetric: 1, backend.Cost: 1,
		backend.RowLower: 1, backend.RowUpper: 2, backend.RowMetric: 1,
	} {
		b.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: v, Alpha: backend.All(value)})
	}
}

func TestKernelsInAnIteration(t *testing.T) {
	standin.Need(t)
	for _, c := range []struct {
		row, column bool
		kernels     int64
	}{{false, false, 2}, {true, false, 3}, {false, true, 3}, {true, true, 4}} {
		spec := backend.Spec{A: arrow(5000, c.row, c.column), Members: 1}
		b := newBlocks(&spec.Vectors, 5)
		g := open(t, spec)
		fillModel(g)
		g.Halpern(b.halpern)
		g.flush()
		halpern := standin.Growth(func() { g.Halpern(b.halpern); g.flush() }, "kernels")["kernels"]
		pdhg := standin.Growth(func() { g.PDHG(b.pdhg); g.flush() }, "kernels")["kernels"]
		// A PDHG block ends by committing three vectors.
		if halpern != 5*c.kernels || pdhg != 5*c.kernels+3 {
			t.Errorf("%+v: 5 steps take %d kernels by Halpern and %d by PDHG", c, halpern, pdhg)
		}
	}
}

func TestOneGraphServesAllScalarsAndMasks(t *testing.T) {
	standin.Need(t)
	spec := backend.Spec{A: arrow(10, true, false), Members: 4}
	g := open(t, spec)
	var largest backend.Scalars
	got := standin.Growth(func() {
		for member := range 4 {
			g.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: backend.Cost, Alpha: backend.All(float64(member + 5)), Skip: ^(1 << member)})
			g.Largest(backend.Cost, &largest)
			g.flush()
		}
	}, "cuGraphInstantiate", "cuGraphLaunch")
	if !maps.Equal(got, map[string]int64{"cuGraphInstantiate": 1, "cuGraphLaunch": 3}) || [4]float64(largest[:]) != [4]float64{5, 6, 7, 8} {
		t.Errorf("got %v after %v", largest[:4], got)
	}
}

func TestLongQueuesRunInParts(t *testing.T) {
	standin.NeedDevice(t)
	spec := backend.Spec{A: arrow(3, false, false), Members: 1}
	v := spec.Vectors.New(backend.Columns)
	g := open(t, spec)
	fillModel(g)
	sums := make([]backend.Scalars, 3*tableRows)
	for k := range sums {
		g.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: v, A: v, B: backend.Cost, Alpha: backend.All(1), Beta: backend.All(float64(k))})
		g.Largest(v, &sums[k])
	}
	g.flush()
	for k, sum := range sums {
		if want := float64(k * (k + 1) / 2); sum[0] != want {
			t.Fatalf("sum %d is %v, want %v", k, sum[0], want)
		}
	}
}

func TestGraphCacheDropsTheLeastRecent(t *testing.T) {
	standin.Need(t)
	spec := backend.Spec{A: arrow(3, false, false), Members: 1}
	b := newBlocks(&spec.Vectors, 0)
	g := open(t, spec)
	g.summarise()
	g.flush()
	g.graphs.capacity = 20
	built := func(steps int) bool {
		b.halpern.Steps = steps
		return standin.Growth(func() { g.Halpern(b.halpern); g.flush() }, "cuGraphInstantiate")["cuGraphInstantiate"] == 1
	}
	// The graphs have 6, 8 and 10 nodes, and none is built for its first run.
	got := []bool{built(3), built(4), built(5), built(3), built(4), built(3), built(5), built(3), built(4)}
	if want := []bool{false, false, false, true, true, false, true, false, true}; !slices.Equal(got, want) {
		t.Errorf("graphs were built at %v, want %v", got, want)
	}
}

// An old driver's graphs take device memory, here more than the model leaves.
func TestGraphsMakeDoWithTheMemoryThatIsLeft(t *testing.T) {
	standin.Need(t)
	standin.Set(t, "version", 12000)
	run := func(t *testing.T, atOpen, afterwards int64) (state [3]float64, counts map[string]int64) {
		spec := backend.Spec{A: arrow(3, false, false), Members: 1}
		b := newBlocks(&spec.Vectors, 0)
		standin.Set(t, "memory", atOpen)
		g, err := Device{}.open(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		standin.Set(t, "memory", afterwards)
		fillModel(g)
		g.summarise()
		g.flush()
		counts = standin.Growth(func() {
			for _, steps := range []int{202, 201, 200, 600, 10} {
				b.halpern.Steps = steps
				for range 2 {
					g.Halpern(b.halpern)
					g.flush()
				}
			}
		}, "cuGraphLaunch", "cuGraphInstantiate")
		g.Read(b.halpern.State[backend.Rows], 0, state[:])
		if err := cmp.Or(g.Sync(), g.Close()); err != nil {
			t.Fatal(err)
		}
		return state, counts
	}
	const plenty, tight = 1 << 32, 40 << 20
	want, _ := run(t, plenty, plenty)
	for name, c := range map[string]struct{ atOpen, afterwards, launched, refused int64 }{
		"plenty":          {plenty, plenty, 5, 0},
		"tight":           {tight, tight, 4, 0},
		"taken by others": {plenty, tight, 4, 1},
		"all taken":       {plenty, 0, 0, 1},
	} {
		t.Run(name, func(t *testing.T) {
			got, counts := run(t, c.atOpen, c.afterwards)
			if got != want || counts["cuGraphLaunch"] != c.launched || counts["cuGraphInstantiate"] != c.launched+c.refused {
				t.Errorf("got %v after %v, want %v", got, counts, want)
			}
		})
	}
}

func TestSpoiltCaptureRunsOnceWithoutAGraph(t *testing.T) {
	standin.Need(t)
	g := open(t, backend.Spec{A: arrow(3, false, false), Members: 1})
	fillModel(g)
	g.flush()
	for _, c := range []struct {
		spoil, graphs int64
		want          float64
	}{{0, 0, 2}, {1, 0, 4}, {0, 1, 8}} {
		standin.Set(t, "spoil", c.spoil)
		var largest backend.Scalars
		graphs := standin.Growth(func() {
			g.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: backend.Cost, A: backend.Cost, B: backend.ColUpper})
			g.Largest(backend.Cost, &largest)
			g.flush()
		}, "cuGraphLaunch")["cuGraphLaunch"]
		if largest[0] != c.want || graphs != c.graphs {
			t.Errorf("%+v: got %v from %d graphs", c, largest[0], graphs)
		}
	}
}

// A block in parts gives the same bits as a whole one, and only a block that
// outlasts the backend's patience asks Hurry.
func TestSlowBlocksHeedHurry(t *testing.T) {
	standin.NeedDevice(t)
	run := func(patience int64, steps int, hurry func() bool) (taken [2]int, state []float64) {
		spec := backend.Spec{A: arrow(40, true, true), Members: 1}
		b := newBlocks(&spec.Vectors, steps)
		b.halpern.Hurry, b.pdhg.Hurry = hurry, hurry
		g := open(t, spec)
		g.patience = patience
		fillModel(g)
		taken, state = [2]int{g.Halpern(b.halpern), g.PDHG(b.pdhg)}, make([]float64, 80)
		g.Read(b.halpern.State[backend.Rows], 0, state[:40])
		g.Read(b.pdhg.Sum[backend.Rows], 0, state[40:])
		return taken, append(state, b.pdhg.Steppers[0].StepSize)
	}
	always, never := func() bool { return true }, func() bool { return false }
	for _, c := range []struct {
		patience int64
		hurry    func() bool
		steps    int
	}{{patientBytes, always, 7}, {1, never, 7}, {1, always, 1}} {
		_, want := run(patientBytes, c.steps, nil)
		if taken, got := run(c.patience, 7, c.hurry); taken != [2]int{c.steps, c.steps} || !slices.Equal(got, want) {
			t.Errorf("patience %d: took %v steps to %v, want %d to %v", c.patience, taken, got, c.steps, want)
		}
	}
}
