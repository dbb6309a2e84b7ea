package lu

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pdlp/pdlp/internal/solver/work"
)

// randomColumns returns columns with about this many entries, the first rows of
// which hold a permuted diagonal.
func randomColumns(random *rand.Rand, rows, count int, entries float64) *Matrix {
	a, diagonal := &Matrix{Start: []int{0}}, random.Perm(rows)
	for j := range count {
		for i := range rows {
			if i == diagonal[j%rows] {
				a.add(int32(i), 1+random.Float64())
			} else if random.Float64()*float64(rows) < entries {
				a.add(int32(i), 2*random.Float64()-1)
			}
		}
		a.endLine()
	}
	return a
}

func asDense(a *Matrix, rows int, columns []int32) *mat.Dense {
	dense := mat.NewDense(rows, len(columns), nil)
	for position, j := range columns {
		for _, e := range a.Line(j) {
			dense.Set(int(e.Index), position, e.Value)
		}
	}
	return dense
}

func upTo(n int) (all []int32) {
	for j := range int32(n) {
		all = append(all, j)
	}
	return all
}

func vectorOf(rows int, entries []Entry) *Vector {
	v := NewVector(rows)
	for _, e := range entries {
		v.Add(e.Index, e.Value)
	}
	return v
}

func unlimited() *work.Meter { return &work.Meter{Limit: work.Unlimited} }

// checkSolve compares a solve with that of a dense factorization.
func checkSolve(t *testing.T, dense *mat.LU, transposed bool, v *Vector, solve func(*Vector)) {
	t.Helper()
	var want mat.VecDense
	if err := dense.SolveVecTo(&want, transposed, mat.NewVecDense(len(v.Values), slices.Clone(v.Values))); err != nil {
		t.Fatal(err)
	}
	solve(v)
	nonzeros, tolerance := 0, 1e-11*dense.Cond()*mat.Norm(&want, math.Inf(1))
	for i, got := range v.Values {
		if !(math.Abs(got-want.AtVec(i)) <= tolerance) {
			t.Fatalf("entry %d is %v, want %v", i, got, want.AtVec(i))
		}
		if got != 0 {
			if nonzeros++; !slices.Contains(v.Index, int32(i)) {
				t.Fatalf("entry %d is not listed", i)
			}
		}
	}
	if len(v.Index) != nonzeros {
		t.Fatalf("%d entries are listed, and %d are nonzero", len(v.Index), nonzeros)
	}
}

func TestSolvesAndUpdatesAgreeWithDenseArithmetic(t *testing.T) {
	updates := 0
	for seed := range uint64(90) {
		random := rand.New(rand.NewPCG(seed, 0))
		// From triangular to full, and on both sides of a word of marks.
		rows, entries := []int{1, 2, 7, 40, 64, 65, 130}[seed%7], []float64{0.5, 2, 4, 30}[seed%4]
		a, columns := randomColumns(random, rows, rows+25, entries), upTo(rows)
		f := New(rows, unlimited())
		if err := f.Factorize(a, columns); err != nil {
			t.Fatal(seed, err)
		}
		for entering := int32(rows); entering < a.lines(); entering++ {
			var dense mat.LU
			dense.Factorize(asDense(a, rows, columns))
			other := a.Line(random.Int32N(a.lines()))
			checkSolve(t, &dense, false, vectorOf(rows, other), func(v *Vector) { f.Solve(v, Negligible) })
			checkSolve(t, &dense, true, vectorOf(rows, other), func(v *Vector) { f.SolveTransposed(v, 0) })
			column := vectorOf(rows, a.Line(entering))
			checkSolve(t, &dense, false, column, f.SolveEntering)
			position := int32(largestAt(column.Values))
			if leaving := []int32{position, random.Int32N(int32(rows))}[random.IntN(2)]; random.IntN(3) > 0 {
				checkSolve(t, &dense, true, vectorOf(rows, []Entry{{leaving, 1}}), func(v *Vector) { f.SolveLeaving(leaving, v) })
			}
			if columns[position] = entering; f.Update(position, column.Values[position]) {
				updates++
			} else if err := f.Factorize(a, columns); err != nil {
				t.Fatal(seed, err)
			}
		}
	}
	if updates < 2150 {
		t.Errorf("only %d of 2250 updates were accepted", updates)
	}
}

func TestDependentColumnsAreFound(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows := 4 + random.IntN(50)
		rank := 1 + random.IntN(rows-1)
		a := randomColumns(random, rows, rank, []float64{1, 4, 30}[seed%3])
		for a.lines() < int32(2*rows) {
			sum := vectorOf(rows, slices.Concat(a.Line(random.Int32N(int32(rank))), a.Line(random.Int32N(int32(rank)))))
			for _, i := range sum.Index {
				a.add(i, sum.Values[i])
			}
			a.endLine()
		}
		f := New(rows, unlimited())
		if err := f.Factorize(a, upTo(rows)); !errors.Is(err, ErrSingular) {
			t.Fatalf("seed %d: got %v", seed, err)
		}
		if err := f.Select(a, upTo(2*rows), make([]bool, rows), 1e-9); err != nil {
			t.Fatal(err)
		}
		// The chosen columns and unit columns for the other rows make a basis.
		basis, found := make([]int32, rows), 0
		for i := range int32(rows) {
			basis[i] = a.lines()
			a.add(i, 1)
			a.endLine()
		}
		for j, row := range f.PivotRows() {
			if row >= 0 {
				basis[row] = int32(j)
				found++
			}
		}
		if cond := mat.Cond(asDense(a, rows, basis), 1); found != rank || cond > 1e12 {
			t.Errorf("seed %d: rank %d, want %d; condition %g", seed, found, rank, cond)
		}
	}
}

func TestAWrongPivotIsRefused(t *testing.T) {
	a := randomColumns(rand.New(rand.NewPCG(1, 2)), 10, 11, 3)
	f, column := New(10, unlimited()), vectorOf(10, a.Line(10))
	if err := f.Factorize(a, upTo(10)); err != nil {
		t.Fatal(err)
	}
	f.SolveEntering(column)
	position := int32(largestAt(column.Values))
	if f.Update(position, column.Values[position]*1.001) || !f.Update(position, column.Values[position]) {
		t.Error("the update did not tell the wrong pivot from the right one")
	}
}

func TestASparseSolveDoesLittleWork(t *testing.T) {
	const rows = 100_000
	a := &Matrix{Start: []int{0}}
	for j := range int32(rows) {
		a.add(j, 2)
		a.add(j^1, 1)
		a.endLine()
	}
	meter := unlimited()
	f := New(rows, meter)
	if err := f.Factorize(a, upTo(rows)); err != nil {
		t.Fatal(err)
	}
	before, v := meter.Done, vectorOf(rows, []Entry{{500, 3}})
	f.Solve(v, Negligible)
	if spent := meter.Done - before; spent > rows/25 || math.Abs(v.Values[500]-2)+math.Abs(v.Values[501]+1) > 1e-15 {
		t.Errorf("work %d, solution %v", spent, v.Values[500:502])
	}
}

func TestFactorizingStopsAtTheBudget(t *testing.T) {
	a, meter := randomColumns(rand.New(rand.NewPCG(1, 3)), 500, 500, 8), &work.Meter{Limit: 200_000}
	if err := New(500, meter).Factorize(a, upTo(500)); !errors.Is(err, work.ErrBudget) || meter.Done > 220_000 {
		t.Errorf("got %v after %d", err, meter.Done)
	}
}
