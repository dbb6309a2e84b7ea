package presolve

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

func newPageRank(tb testing.TB, nodes int) *lp.Problem {
	tb.Helper()
	p, err := pagerank.New(nodes, pagerank.DefaultDamping, 1)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func TestPageRankIsGivenUpWithoutACopy(t *testing.T) {
	p := newPageRank(t, 200_000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r := reduce(t, p)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; r != nil || bytes > 2*uint64(p.A.Nonzeros()) {
		t.Errorf("allocated %d bytes for %d nonzeros, and reduced: %v", bytes, p.A.Nonzeros(), r != nil)
	}
}

func TestScreenSeesEachKindOfCandidate(t *testing.T) {
	const nodes = 20_000
	for name, change := range map[string]func(p *lp.Problem, k int){
		"fixed columns":  func(p *lp.Problem, k int) { p.ColUpper[k] = 0 },
		"free rows":      func(p *lp.Problem, k int) { p.RowUpper[k] = inf },
		"redundant rows": func(p *lp.Problem, k int) { p.ColUpper[k], p.RowLower[k], p.RowUpper[k] = 1, -9, inf },
		"parallel rows": func(p *lp.Problem, k int) {
			cols, values := p.A.Row(k)
			p.A.ColIndex, p.A.Values = append(p.A.ColIndex, cols...), append(p.A.Values, values...)
			p.A.Rows, p.A.RowStart = p.A.Rows+1, append(p.A.RowStart, int64(p.A.Nonzeros()))
			p.RowLower, p.RowUpper = append(p.RowLower, -1), append(p.RowUpper, 1)
		},
	} {
		p := newPageRank(t, nodes)
		for k := 0; k < nodes; k += 10 {
			change(p, k)
		}
		if reduce(t, p) == nil {
			t.Errorf("%s were missed", name)
		}
	}
}

// chain has xⱼ = xⱼ₊₁ for each j, a bound on each x as a row, and two dense rows.
// Each of its many reductions changes the dense rows.
func chain(tb testing.TB, n int) *lp.Problem {
	tb.Helper()
	var b lp.Builder
	total, weighted := b.AddRow("", float64(n), inf), b.AddRow("", 0, 1e9)
	for j := range n {
		b.AddColumn("", 1, -inf, inf)
		b.AddEntry(total, j, 1)
		b.AddEntry(weighted, j, float64(j%7))
		b.AddRow("", 0, float64(2*n-j), lp.Term{Col: j, Value: 1})
		if j > 0 {
			b.AddRow("", 0, 0, lp.Term{Col: j - 1, Value: 1}, lp.Term{Col: j, Value: -1})
		}
	}
	p, err := b.Build()
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func modelOf(t *testing.T, p *lp.Problem) *model {
	t.Helper()
	m, err := newModel(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWorkIsLinear(t *testing.T) {
	const n = 20_000
	p := chain(t, n)
	m := modelOf(t, p)
	if m.reduce(); m.remaining != 0 || m.work > 30*p.A.Nonzeros() {
		t.Fatalf("%d lines remain after reading %d entries of %d", m.remaining, m.work, p.A.Nonzeros())
	}
	x, y := m.reduction(p).Postsolve(nil, nil)
	wantOptimal(t, "chain", p, x, y, n)
}

// endsAfter is a context that ends once it has been asked some number of times.
type endsAfter struct {
	context.Context
	looks int64
	asked atomic.Int64
}

func (c *endsAfter) Err() error {
	if c.asked.Add(1) > c.looks {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	p := chain(t, 20_000)
	for _, looks := range []int64{0, 1, 5, 10} {
		if r, err := Run(&endsAfter{Context: t.Context(), looks: looks}, p); r != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("after %d looks: got %v, %v", looks, r != nil, err)
		}
	}
	m := modelOf(t, p)
	m.ctx = &endsAfter{Context: t.Context(), looks: 1}
	if m.reduce(); m.work > 2*pollWork {
		t.Errorf("read %d entries before stopping", m.work)
	}
}

func BenchmarkPageRank(b *testing.B) {
	p := newPageRank(b, 1_000_000)
	for b.Loop() {
		reduce(b, p)
	}
}
