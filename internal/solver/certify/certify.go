// Package certify has the last word on points and rays. It undoes presolve, and
// measures on the host, on the user's own model, whole or sharded. It shares no
// code with the backends, and its tests hold it to what package lp measures.
package certify

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

const columns, rows = backend.Columns, backend.Rows

// Certifier takes the points and rays of a minimisation to the user's model, and
// checks them there. Its methods may overwrite their arguments.
type Certifier struct {
	// Problem has been validated. Only the size of its matrix is used.
	Problem *lp.Problem
	Matrix  Matrix
	Rules   termination.Rules
	// Postsolve is nil unless points and rays come from a presolved model.
	Postsolve *presolve.Reduction
}

// New returns the certifier of a model that this process holds whole.
func New(p *lp.Problem) *Certifier { return &Certifier{Problem: p, Matrix: Whole{&p.A}} }

// Size returns the number of rows and columns in the user's model.
func (c *Certifier) Size() int {
	return int(c.Matrix.Sum(float64(c.Problem.A.Rows + c.Problem.A.Cols)))
}

// Answer is a solution of the user's model, and its errors if it has a point.
type Answer struct {
	lp.Solution
	Errors lp.Errors
	Units  termination.Units
	// Worst has this rank's worst columns and rows, by side.
	Worst [2]Offenders
}

// Point returns the solution that x and y stand for, with no status.
func (c *Certifier) Point(x, y []float64) (Answer, error) {
	if c.Postsolve != nil {
		x, y = c.Postsolve.Postsolve(x, y)
	}
	return c.measurePoint(x, y), c.Matrix.Err()
}

// noiseShare bounds the rounding error that iterating spreads from a vector's largest entry to the rest.
const noiseShare = 1e-12

// PointWithoutNoise is Point, but on each side whose estimated error misses the tolerance
// it puts 0 for the values that iterating cannot tell from it.
func (c *Certifier) PointWithoutNoise(x, y []float64, estimate lp.Errors) (Answer, error) {
	if c.Postsolve != nil {
		x, y = c.Postsolve.Postsolve(x, y)
	}
	if estimate.RowError > c.Rules.Tolerance {
		c.clearNoise(x)
	}
	if estimate.ColumnError > c.Rules.Tolerance {
		c.clearNoise(y)
	}
	return c.measurePoint(x, y), c.Matrix.Err()
}

func (c *Certifier) clearNoise(values []float64) {
	noise := noiseShare * c.Matrix.Max(floats.Norm(values, math.Inf(1)))
	for k, v := range values {
		if math.Abs(v) < noise {
			values[k] = 0
		}
	}
}

// ErrLostRay is for a ray that holds on the presolved model alone.
var ErrLostRay = errors.New("the ray was lost in postsolve")

// Ray returns the certificate that a candidate stands for, or nil if it does not
// hold. One on the rows proves infeasibility, and one on the columns improves the
// objective without end.
func (c *Certifier) Ray(side backend.Side, ray []float64) ([]float64, error) {
	if r := c.Postsolve; r != nil {
		if !New(r.Problem).proves(side, ray) {
			return nil, nil
		}
		if side == rows {
			ray = r.PostsolveDualRay(ray)
		} else {
			ray = r.PostsolvePrimalRay(ray)
		}
	}
	switch holds := c.proves(side, ray); {
	case holds || c.Matrix.Err() != nil:
		return ray, c.Matrix.Err()
	case c.Postsolve != nil:
		return nil, ErrLostRay
	}
	return nil, nil
}

// Apply returns a new vector with a number for each row or column, as side says.
func (c *Certifier) Apply(side backend.Side, operand []float64, rule Rule) []float64 {
	lower, _ := c.bounds(side)
	dst := aligned.Allocate[float64](len(lower))
	c.Matrix.MatVec(side, dst, operand, rule)
	return dst
}

func (c *Certifier) bounds(side backend.Side) (lower, upper []float64) {
	if side == rows {
		return c.Problem.RowLower, c.Problem.RowUpper
	}
	return c.Problem.ColLower, c.Problem.ColUpper
}
