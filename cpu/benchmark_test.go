package cpu

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

const (
	stepsTimed = 20
	stepLength = 1e-3
)

// tuned opens a backend on p, and returns a function that takes Halpern steps.
func tuned(b *testing.B, p *lp.Problem, threads int) (*state, func()) {
	spec := backend.Spec{A: &p.A, Members: 1}
	op := backend.Halpern{
		Steps: stepsTimed, State: spec.Vectors.NewPair(), Anchor: spec.Vectors.NewPair(),
		Tau: backend.All(stepLength), Sigma: backend.All(stepLength),
	}
	open, err := New(threads).Open(b.Context(), spec)
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _ = open.Close() })
	for v, values := range map[backend.Vector][]float64{
		backend.Cost: p.Cost, backend.ColLower: p.ColLower, backend.ColUpper: p.ColUpper, backend.ColMetric: varied(p.A.Cols),
		backend.RowLower: p.RowLower, backend.RowUpper: p.RowUpper, backend.RowMetric: varied(p.A.Rows),
		op.Anchor[backend.Columns]: varied(p.A.Cols), op.Anchor[backend.Rows]: varied(p.A.Rows),
	} {
		open.Write(v, 0, values)
	}
	return open.(*state), func() { open.Halpern(op) }
}

func varied(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 1 + float64(i%101)/101
	}
	return v
}

func rowDot(a *lp.Matrix, i int, v []float64) (sum float64) {
	cols, values := a.Row(i)
	for k, j := range cols {
		sum += values[k] * v[j]
	}
	return sum
}

// plain returns the same steps, fused, in plain Go over compressed rows.
func plain(p *lp.Problem) func() {
	at, x0, y0 := p.A.Transpose(), varied(p.A.Cols), varied(p.A.Rows)
	x, y, colMetric, rowMetric := slices.Clone(x0), slices.Clone(y0), slices.Clone(x0), slices.Clone(y0)
	return func() {
		for k := 0.0; k < stepsTimed; k++ {
			w, next := k/(k+1), (k+1)/(k+2)
			for j := range x {
				from := x0[j] + w*(x[j]-x0[j])
				x[j] = 2*min(max(from-stepLength*colMetric[j]*(p.Cost[j]-rowDot(&at, j, y)), p.ColLower[j]), p.ColUpper[j]) - from
			}
			for i := range y {
				length, activity := stepLength*rowMetric[i], rowDot(&p.A, i, x)
				to := min(max(y[i]+length*(p.RowLower[i]-activity), 0), y[i]+length*(p.RowUpper[i]-activity))
				y[i] = y0[i] + next*(2*to-y[i]-y0[i])
			}
		}
	}
}

// sideBySide runs the functions in turn, and returns the median seconds of each.
func sideBySide(b *testing.B, functions ...func()) []float64 {
	times := make([][]float64, len(functions))
	for b.Loop() {
		for k, f := range functions {
			began := time.Now()
			f()
			times[k] = append(times[k], time.Since(began).Seconds())
		}
	}
	medians := make([]float64, len(functions))
	for k := range times {
		medians[k] = slices.Sorted(slices.Values(times[k]))[len(times[k])/2]
	}
	return medians
}

// BenchmarkIteration compares an iteration on PageRank with 10⁵ nodes with plain Go.
func BenchmarkIteration(b *testing.B) {
	p, err := pagerank.New(100_000, 0.85, 1)
	if err != nil {
		b.Fatal(err)
	}
	_, one := tuned(b, p, 1)
	_, two := tuned(b, p, 2)
	seconds := sideBySide(b, plain(p), one, two)
	b.ReportMetric(1e3*seconds[0]/stepsTimed, "ms-plain")
	b.ReportMetric(seconds[0]/seconds[1], "speedup-1-thread")
	b.ReportMetric(seconds[0]/seconds[2], "speedup-2-threads")
}

// banded has eight entries of many values in each row, all near the diagonal.
func banded(n int) *lp.Problem {
	a := lp.Matrix{Rows: n, Cols: n, RowStart: []int64{0}}
	for i := range n {
		for k := range 8 {
			if j := i + 7*k*k; j < n {
				a.ColIndex, a.Values = append(a.ColIndex, int32(j)), append(a.Values, math.Sin(float64(i+j*k+1)))
			}
		}
		a.RowStart = append(a.RowStart, int64(len(a.Values)))
	}
	return &lp.Problem{
		A: a, Cost: varied(n), RowLower: varied(n), RowUpper: varied(n),
		ColLower: make([]float64, n), ColUpper: varied(n),
	}
}

// bytesMoved counts what a Halpern step must read and write.
func (b *state) bytesMoved() (bytes int) {
	const group = 8 * kernel.Width
	for s := range b.sides {
		for _, block := range b.sides[s].blocks {
			bytes += 4*len(block.Lengths) + 4*kernel.Width*len(block.Index) + group*len(block.Values) + kernel.Width*len(block.Codes)
			bytes += shapedBytes*len(block.Steps) + indexBytes*len(block.Shapes)
			// The state is read twice and written once, and the anchor is read.
			streams := 4
			for _, stream := range block.model {
				streams += stream.Step
			}
			bytes += streams * group * (block.to - block.from)
		}
	}
	return bytes
}

// BenchmarkBandwidth compares the bytes that an iteration moves in a second with
// those of a loop that sums four long vectors, on the same threads.
func BenchmarkBandwidth(b *testing.B) {
	s, iterate := tuned(b, banded(4_000_000), 0)
	const tasks, groups = 256, 1 << 14
	vectors := aligned.Allocate[kernel.Lanes](4 * tasks * groups)
	for i := range vectors {
		vectors[i][0] = 1
	}
	stream := func() {
		s.pool.Each(tasks, func(_, task int) {
			part := func(k int) []kernel.Lanes { return vectors[(k*tasks+task)*groups:] }
			s.kernels.Inner(&kernel.Operands{Groups: groups, A: part(0), B: part(1), C: part(2), D: part(3), Metric: ones})
		})
	}
	seconds := sideBySide(b, stream, iterate)
	streamed, iterated := float64(8*kernel.Width*len(vectors))/seconds[0], float64(stepsTimed*s.bytesMoved())/seconds[1]
	b.ReportMetric(streamed/1e9, "GB/s-stream")
	b.ReportMetric(100*iterated/streamed, "%-of-stream")
}

// BenchmarkCheck compares a fused check under the strict rule with the same in parts.
func BenchmarkCheck(b *testing.B) {
	for name, p := range map[string]*lp.Problem{"in cache": banded(2000), "in memory": banded(1_000_000)} {
		b.Run(name, func(b *testing.B) {
			spec := backend.Spec{A: &p.A, Members: 1}
			v := &spec.Vectors
			op := backend.Check{
				Point: backend.Point{Z: v.NewPair(), Product: v.NewPair()}, Move: v.New(backend.Columns),
				Anchor: v.NewPair(), Unit: v.NewPair(), Scratch: v.NewPair(), Strict: new(backend.Strict),
			}
			device, err := New(1).Open(b.Context(), spec)
			if err != nil {
				b.Fatal(err)
			}
			defer func() { _ = device.Close() }()
			for s := range op.Unit {
				for _, vector := range []backend.Vector{op.Point.Z[s], op.Anchor[s], op.Unit[s]} {
					device.Write(vector, 0, varied(spec.Size(vector.Side)))
				}
			}
			var sums backend.CheckSums
			seconds := sideBySide(b, func() { device.Check(op, &sums) }, func() { backend.CheckInParts(device, op, &sums) })
			b.ReportMetric(seconds[1]/seconds[0], "times-faster")
		})
	}
}
