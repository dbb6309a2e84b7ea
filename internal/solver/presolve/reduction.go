package presolve

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// Reduction is a smaller model with the means to map its answers back. Its
// methods return new vectors, and may be called concurrently.
type Reduction struct {
	// Problem is the reduced model, which has the same objective values and no
	// names. It must not be changed.
	Problem *lp.Problem

	original *lp.Problem
	// kept holds the original number of each row and column of Problem.
	kept [2][]int32
	log  []step
	// sums gives the rows of Problem that follow the kept ones, as sums of those.
	sums [][]term
	// varying is that of RunShared.
	varying Varying
}

// step is one change to the model. The primal and the dual side are undone
// apart, so that a multiplier's place follows from its sign and never from
// whether a bound looks active.
type step interface {
	// undoPrimal turns x for the model after the step into x for the one before.
	undoPrimal(z *point)
	// undoDual does so for y and r.
	undoDual(z *point)
	// forward turns x and y for the model before the step into those after it.
	// An optimal pair stays optimal.
	forward(z *point)
}

// neutral is embedded by a step for the directions in which it does nothing.
type neutral struct{}

func (neutral) undoPrimal(*point) {}
func (neutral) undoDual(*point)   {}
func (neutral) forward(*point)    {}

// point holds vectors by original row and column. r is c − Aᵀy in the model at
// the current step, whatever its signs.
type point struct {
	x, y, r []float64
	// ray says that the vectors are directions, for which costs and finite
	// bounds count as zero.
	ray bool
}

func (z *point) constant(v float64) float64 {
	if z.ray {
		return 0
	}
	return v
}

func (z *point) bounds(b interval) interval {
	if z.ray {
		return b.cone()
	}
	return b
}

// total returns the value of a sum. In a ray, what is left of a cancellation is
// dropped: where it stood alone in a row or column it would be a violation as
// large as its terms.
func (z *point) total(s sum) float64 {
	if z.ray && math.Abs(s.value) <= doubt*s.magnitude {
		return 0
	}
	return s.value
}

func dot(terms []term, v []float64) (s sum) {
	for _, t := range terms {
		s.add(t.value * v[t.index])
	}
	return s
}

// Postsolve maps a point of the reduced model to the original. The point need
// not be optimal. The new x lies within its bounds, and the new y calls on no
// infinite bound.
func (r *Reduction) Postsolve(x, y []float64) (fullX, fullY []float64) {
	return r.undoPrimal(x, false), r.undoDual(y, false)
}

// PostsolveDualRay maps a proof of infeasibility to the original.
func (r *Reduction) PostsolveDualRay(ray []float64) []float64 { return r.undoDual(ray, true) }

// PostsolvePrimalRay maps an improving ray to the original.
func (r *Reduction) PostsolvePrimalRay(ray []float64) []float64 { return r.undoPrimal(ray, true) }

func (r *Reduction) undoPrimal(x []float64, ray bool) []float64 {
	p := r.Problem
	z := &point{x: make([]float64, r.original.A.Cols), ray: ray}
	for k, j := range r.kept[columns] {
		z.x[j] = z.bounds(interval{p.ColLower[k], p.ColUpper[k]}).clamp(x[k])
	}
	for k := len(r.log) - 1; k >= 0; k-- {
		r.log[k].undoPrimal(z)
	}
	return z.x
}

func (r *Reduction) undoDual(y []float64, ray bool) []float64 {
	p, y := r.Problem, r.withoutSums(y)
	z := &point{y: make([]float64, r.original.A.Rows), r: make([]float64, r.original.A.Cols), ray: ray}
	for k, j := range r.kept[columns] {
		z.r[j] = z.constant(p.Cost[k])
	}
	for k, i := range r.kept[rows] {
		z.y[i] = interval{p.RowLower[k], p.RowUpper[k]}.multipliers().clamp(y[k])
		cols, values := p.A.Row(k)
		for at, j := range cols {
			z.r[r.kept[columns][j]] -= values[at] * z.y[i]
		}
	}
	for k := len(r.log) - 1; k >= 0; k-- {
		r.log[k].undoDual(z)
	}
	for i := range z.y {
		z.y[i] = interval{r.original.RowLower[i], r.original.RowUpper[i]}.multipliers().clamp(z.y[i])
	}
	return z.y
}

// Forward maps a point of the original model, with every entry finite, to the
// reduced one. An optimal pair maps to an optimal pair.
func (r *Reduction) Forward(x, y []float64) (reducedX, reducedY []float64) {
	z := &point{x: append([]float64{}, x...), y: append([]float64{}, y...)}
	for _, s := range r.log {
		s.forward(z)
	}
	p := r.Problem
	reducedX, reducedY = make([]float64, p.A.Cols), make([]float64, p.A.Rows)
	for k, j := range r.kept[columns] {
		reducedX[k] = interval{p.ColLower[k], p.ColUpper[k]}.clamp(z.x[j])
	}
	for k, i := range r.kept[rows] {
		reducedY[k] = interval{p.RowLower[k], p.RowUpper[k]}.multipliers().clamp(z.y[i])
	}
	return reducedX, reducedY
}
