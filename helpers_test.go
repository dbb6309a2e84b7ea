package pdlp_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

// off is for the tests of iterating alone.
const off = pdlp.CrossoverOff

var (
	inf     = math.Inf(1)
	methods = []pdlp.Method{pdlp.Halpern, pdlp.PDLP, pdlp.PDHG, pdlp.Extragradient}
)

func mustSolve(tb testing.TB, p *lp.Problem, options pdlp.Options) *pdlp.Result {
	tb.Helper()
	result, err := pdlp.Solve(tb.Context(), p, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// wantPoint checks a result's status, and that its errors are its point's own.
func wantPoint(tb testing.TB, p *lp.Problem, result *pdlp.Result, status lp.Status) {
	tb.Helper()
	if result.Status != status {
		tb.Fatalf("status is %s after %d iterations, want %s", result.Status, result.Iterations, status)
	}
	errors, err := lp.Check(p, &result.Solution)
	if err != nil || errors != result.Errors || errors.Objective != result.Objective {
		tb.Fatalf("the result claims %v and %+v, but Check gives %+v, %v", result.Objective, result.Errors, errors, err)
	}
}

func wantOptimal(tb testing.TB, p *lp.Problem, result *pdlp.Result, tolerance float64) {
	tb.Helper()
	if wantPoint(tb, p, result, lp.Optimal); !result.Errors.Optimal(tolerance) {
		tb.Fatalf("errors are %+v, want at most %g", result.Errors, tolerance)
	}
}

func wantSameBits(tb testing.TB, got, want *pdlp.Result) {
	tb.Helper()
	same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	if got.Status != want.Status || got.Iterations != want.Iterations || got.KKTPasses != want.KKTPasses || got.Pivots != want.Pivots {
		tb.Fatalf("%s after %d iterations and %d passes, want %s after %d and %d",
			got.Status, got.Iterations, got.KKTPasses, want.Status, want.Iterations, want.KKTPasses)
	}
	if !slices.EqualFunc(slices.Concat(got.X, got.Y, got.ReducedCosts, got.DualRay, got.PrimalRay),
		slices.Concat(want.X, want.Y, want.ReducedCosts, want.DualRay, want.PrimalRay), same) || !reflect.DeepEqual(got.Basis, want.Basis) {
		tb.Fatal("the solutions differ")
	}
}

func pageRank(tb testing.TB, nodes int) *lp.Problem {
	tb.Helper()
	p, err := pagerank.New(nodes, 0.85, 1)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// production plans the making and storing of products over periods, on shared
// machines. Column 2k makes and column 2k+1 stores for the demand in row k,
// which is product k%products in period k/products. The machines' rows follow.
func production(tb testing.TB, products, machines, periods int) *lp.Problem {
	tb.Helper()
	const machinesUsed = 4
	random := rand.New(rand.NewPCG(7, 7))
	var b lp.Builder
	for k := range products * periods {
		made := b.AddColumn("", 5+10*random.Float64(), 0, inf)
		stored := b.AddColumn("", 0.5+random.Float64(), 0, 40)
		demand := 10 + 10*random.Float64()
		b.AddRow("", demand, demand, lp.Term{Col: made, Value: 1}, lp.Term{Col: stored, Value: -1})
		if k >= products {
			b.AddEntry(k, stored-2*products, 0.98)
		}
	}
	hours := make([][]lp.Term, machines)
	for product := range products {
		for _, machine := range random.Perm(machines)[:machinesUsed] {
			hours[machine] = append(hours[machine], lp.Term{Col: 2 * product, Value: 0.5 + random.Float64()})
		}
	}
	for period := range periods {
		for _, terms := range hours {
			row := b.AddRow("", -inf, 24*float64(len(terms)))
			for _, term := range terms {
				b.AddEntry(row, term.Col+2*products*period, term.Value)
			}
		}
	}
	p, err := b.Build()
	if err != nil {
		tb.Fatal(err)
	}
	return p
}
