package partition

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/comm/commtest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/lp"
)

// onSlices spreads a from the last rank, and runs body on each.
func onSlices(t testing.TB, size int, a lp.Matrix, body func(m *Matrix)) {
	t.Helper()
	err := commtest.Run(size, func(g *comm.Group) error {
		piece := &Piece{Rows: a.Rows, Cols: a.Cols}
		if g.Rank == size-1 {
			piece.A = a
		}
		m, err := New(t.Context(), g, piece)
		if err == nil {
			body(m)
		}
		return g.Agree(err)
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestFoldIsTheDenseProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{1, 1}, {2, 90}, {90, 2}, {70, 110}} {
		dense := mat.NewDense(shape[0], shape[1], nil)
		dense.Apply(func(i, j int, _ float64) float64 {
			if i%30 == 0 || j%40 == 0 || random.IntN(30) == 0 { // some lines are full
				return random.NormFloat64()
			}
			return 0
		}, dense)
		a, err := lp.FromMat(dense)
		if err != nil {
			t.Fatal(err)
		}
		for side, whole := range []mat.Matrix{backend.Columns: dense.T(), backend.Rows: dense} {
			lines, length := whole.Dims()
			operand, largest := make([]float64, length), make([]float64, lines)
			for j := range operand {
				operand[j] = random.NormFloat64()
				for i := range largest {
					largest[i] = max(largest[i], whole.At(i, j)*operand[j])
				}
			}
			exactly := make([]float64, lines)
			for i := range exactly {
				sum := new(big.Rat)
				for j, v := range operand {
					term := new(big.Rat).SetFloat64(v)
					sum.Add(sum, term.Mul(term, new(big.Rat).SetFloat64(whole.At(i, j))))
				}
				exactly[i], _ = sum.Float64()
			}
			var product mat.VecDense
			product.MulVec(whole, mat.NewVecDense(length, operand))
			for size := 1; size <= 5; size++ {
				onSlices(t, size, a, func(m *Matrix) {
					own := func(v []float64, side int) []float64 { return v[m.Cuts[side][m.Rank]:m.Cuts[side][m.Rank+1]] }
					sums, maxima := make([]float64, m.Owned(backend.Side(side))), make([]float64, m.Owned(backend.Side(side)))
					m.MatVec(backend.Side(side), sums, own(operand, 1-side), certify.Product)
					m.MatVec(backend.Side(side), maxima, own(operand, 1-side), certify.Rule{Largest: true})
					for k, sum := range m.CompensatedMatVec(backend.Side(side), own(operand, 1-side)) {
						if want := exactly[m.Cuts[side][m.Rank]+k]; math.Abs(sum.Interval()[0]-want) > 0x1p-52*math.Abs(want) {
							t.Errorf("%v, side %d, %d ranks: got %v, want exactly %v", shape, side, size, sum.Interval(), want)
						}
					}
					if !floats.EqualApprox(sums, own(product.RawVector().Data, side), 1e-12) || !floats.Equal(maxima, own(largest, side)) {
						t.Errorf("%v, side %d: rank %d of %d is wrong", shape, side, m.Rank, size)
					}
				})
			}
		}
	}
}

func TestSlicesAreBalancedAndSendOnlyWhatIsNeeded(t *testing.T) {
	const nodes, size = 20_000, 4
	p, err := pagerank.New(nodes, pagerank.DefaultDamping, 1)
	if err != nil {
		t.Fatal(err)
	}
	onSlices(t, size, p.A, func(m *Matrix) {
		for side, h := range m.halves {
			work := float64(h.own.Nonzeros() + h.shares.Nonzeros() + lineWork*h.own.Rows)
			if mean := m.Sum(work) / size; math.Abs(work/mean-1) > 0.05 {
				t.Errorf("side %d: rank %d has work %v, and the mean is %v", side, m.Rank, work, mean)
			}
		}
		// The last row is dense: it takes a share from each other rank, and no entries.
		type need struct{ side, rank, entry int }
		needs := map[need]bool{}
		for i := range p.A.Rows {
			cols, _ := p.A.Row(i)
			for _, j := range cols {
				ofRow, ofCol := m.Cuts[backend.Rows].Owner(i), m.Cuts[backend.Columns].Owner(int(j))
				if ofRow != ofCol {
					if needs[need{0, ofCol, i}] = true; i < nodes {
						needs[need{1, ofRow, int(j)}] = true
					}
				}
			}
		}
		if got, want := m.traffic(), 8*(len(needs)+size-1); got != want {
			t.Errorf("an iteration sends %d bytes, want %d", got, want)
		}
	})
}
