package compare

import (
	"math"
	"math/rand/v2"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

var (
	sides     = [2]backend.Side{backend.Columns, backend.Rows}
	sideNames = [2]string{"columns", "rows"}
)

// script drives one backend through a case. What it feeds a member depends on
// neither the width nor the backend's results.
type script struct {
	backend.Backend
	c     Case
	a     lp.Matrix
	width int

	vectors backend.Vectors
	// u and v hold random numbers and positive random positive ones, and never
	// change. The rest are overwritten.
	u, v, positive, z, product, out, spare backend.Pair
	trialAX                                backend.Vector

	draws   uint64
	results []Result
	err     error
}

func newScript(c Case) *script {
	s := &script{c: c, a: c.matrix()}
	for _, pair := range []*backend.Pair{&s.u, &s.v, &s.positive, &s.z, &s.product, &s.out, &s.spare} {
		*pair = s.vectors.NewPair()
	}
	s.trialAX = s.vectors.New(backend.Rows)
	return s
}

func (s *script) parts() []func() {
	parts := []func(){s.load, s.folds, s.halpern, s.pdhg}
	if s.c.Depth >= Reductions {
		parts = append(parts, s.boundMaps, s.norms, s.pointSums, s.measuredSteps, s.checks, s.restarts, s.restricted)
	}
	if s.c.Depth >= Everything {
		parts = append(parts, s.plainMaps, s.masks, s.queue, s.repeatedHalpern, s.repeatedPDHG, s.inputsSurvive)
	}
	return parts
}

func (s *script) size(side backend.Side) int { return [2]int{s.a.Cols, s.a.Rows}[side] }

func (s *script) poisoned(member int) bool { return s.c.Poisoned && member == 1 }

// streams returns a new source of random numbers for each member.
func (s *script) streams() []*rand.Rand {
	s.draws++
	streams := make([]*rand.Rand, s.width)
	for member := range streams {
		streams[member] = rand.New(rand.NewPCG(s.draws, uint64(member)))
	}
	return streams
}

// scalars returns a different number in [low, high) for each member.
func (s *script) scalars(low, high float64) (out backend.Scalars) {
	for member, random := range s.streams() {
		out[member] = low + (high-low)*random.Float64()
	}
	return out
}

// write fills a vector, through one buffer that the backend must not keep.
func (s *script) write(v backend.Vector, entry func(i int, random *rand.Rand) float64) {
	values := make([]float64, s.size(v.Side))
	for member, random := range s.streams() {
		for i := range values {
			values[i] = entry(i, random)
			if s.poisoned(member) {
				values[i] = math.NaN()
			}
		}
		s.Write(v, member, values)
	}
	clear(values)
}

// signed is 0 at times, as 0·∞ and 0/0 are traps.
func signed(_ int, random *rand.Rand) float64 {
	if random.IntN(8) == 0 {
		return 0
	}
	return 4*random.Float64() - 2
}

func (s *script) load() {
	for _, side := range sides {
		s.observeExact("Open", "a new vector", s.spare[side])
		s.write(s.u[side], signed)
		s.write(s.v[side], signed)
		s.write(s.positive[side], func(_ int, random *rand.Rand) float64 { return 0.5 + random.Float64() })
		s.observeExact("Write and Read", "random values", s.u[side])
	}
	s.writeModel(s.c.ColBounds, s.c.RowBounds)
}

// writeModel writes new costs, bounds and metrics. The metrics keep steps of
// length 1 stable.
func (s *script) writeModel(colBounds, rowBounds Bounds) {
	s.write(backend.Cost, signed)
	norms := [2][]float64{make([]float64, s.a.Cols), make([]float64, s.a.Rows)}
	for i := range s.a.Rows {
		cols, values := s.a.Row(i)
		for k, j := range cols {
			norms[backend.Columns][j] += math.Abs(values[k])
			norms[backend.Rows][i] += math.Abs(values[k])
		}
	}
	for _, side := range sides {
		s.write(side.Metric(), func(i int, random *rand.Rand) float64 {
			return (0.5 + 0.5*random.Float64()) / (1 + norms[side][i])
		})
		lower, upper := make([]float64, s.size(side)), make([]float64, s.size(side))
		for member, random := range s.streams() {
			for i := range lower {
				lower[i], upper[i] = [2]Bounds{colBounds, rowBounds}[side].draw(random)
			}
			s.Write(side.Lower(), member, lower)
			s.Write(side.Upper(), member, upper)
		}
	}
}

// record adds a result, with the values that each member gives.
func (s *script) record(operation, detail string, values func(member int) []float64) {
	result := Result{Operation: operation, Detail: detail, Values: make([][]float64, s.width)}
	for member := range s.width {
		if !s.poisoned(member) {
			result.Values[member] = values(member)
		}
	}
	s.results = append(s.results, result)
}

func (s *script) observe(operation, detail string, vectors ...backend.Vector) {
	for _, v := range vectors {
		s.record(operation, detail+" on the "+sideNames[v.Side], func(member int) []float64 {
			values := make([]float64, s.size(v.Side))
			for i := range values {
				values[i] = stale
			}
			s.Read(v, member, values)
			return values
		})
	}
}

func (s *script) observeExact(operation, detail string, v backend.Vector) {
	s.observe(operation, detail, v)
	s.results[len(s.results)-1].Exact = true
}

// stale fills whatever a backend should overwrite.
const stale = -77.0

func (s *script) sync() {
	if err := s.Sync(); s.err == nil {
		s.err = err
	}
}

// setPoint sets z to a projection of from, and product to its products.
func (s *script) setPoint(projection backend.ElementwiseKind, from backend.Pair) backend.Point {
	for _, side := range sides {
		s.Elementwise(backend.Elementwise{Kind: projection, Dst: s.z[side], A: from[side]})
		s.MatVec(backend.MatVec{Kind: backend.Product, Dst: s.product[side.Other()], Src: s.z[side]})
	}
	return backend.Point{Z: s.z, Product: s.product}
}

func (s *script) inputsSurvive() {
	for _, side := range sides {
		for _, v := range []backend.Vector{s.u[side], s.v[side], s.positive[side], side.Lower(), side.Upper()} {
			s.observeExact("Write and Read", "an input, after every operation,", v)
		}
	}
}
