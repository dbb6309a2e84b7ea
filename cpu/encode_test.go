package cpu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// mixed has a run of rows that suits each form, and a dense column.
func mixed(t *testing.T) *lp.Matrix {
	const run = 4100
	random := rand.New(rand.NewPCG(1, 2))
	var rows, cols []int
	var values []float64
	add := func(i, j int, value float64) {
		rows, cols, values = append(rows, i), append(cols, j), append(values, value)
	}
	for i := range run {
		add(i, i, 1)
		add(i, (i+run-1)%run, -0.9)
		add(i, run, random.Float64())
		for k := 1; k <= 3; k++ {
			add(run+i, 2*run+(k*1000+3*i)%(2*run), -2)
			add(2*run+i, 2*run+random.IntN(2*run), float64(1+random.IntN(40)))
			add(3*run+i, 2*run+random.IntN(2*run), random.NormFloat64())
		}
	}
	a, err := lp.FromTriplets(4*run, 4*run, rows, cols, values)
	if err != nil {
		t.Fatal(err)
	}
	return &a
}

// A batch's layout stores every index and value, and sums in the same order.
func TestNoFormChangesASum(t *testing.T) {
	a := mixed(t)
	products := func(kernels *kernel.Set, members int) (results []float64, forms map[string]bool) {
		d, spec := device{threads: 2, kernels: kernels, threadWork: 1, cache: cacheSizes{entries: 1 << 20}}, backend.Spec{A: a, Members: members}
		src, dst := spec.Vectors.NewPair(), spec.Vectors.NewPair()
		b, err := d.Open(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = b.Close() }()
		forms = map[string]bool{}
		for side := range src {
			b.Write(src[1-side], 0, varied(a.Rows))
			for _, op := range []backend.MatVec{{}, {Kind: backend.PowerSum}, {Kind: backend.PowerSum, Exponent: 1}, {Kind: backend.PowerSum, Exponent: 2}, {Kind: backend.MaxEntry}} {
				op.Src, op.Dst = src[1-side], dst[side]
				b.MatVec(op)
				results = append(results, make([]float64, a.Rows)...)
				b.Read(op.Dst, 0, results[len(results)-a.Rows:])
			}
			for _, block := range b.(*state).sides[side].blocks {
				forms["coded"] = forms["coded"] || block.Table != nil
				forms["stored"] = forms["stored"] || block.Index != nil && block.Values != nil
				for _, step := range block.Steps {
					forms[[]string{"adjacent", "same", "gathered"}[min(step.Shape, 2)]] = true
				}
			}
		}
		return results, forms
	}
	want, _ := products(kernel.Plain, kernel.Width)
	for _, kernels := range kernel.Supported() {
		got, forms := products(kernels, 1)
		if !slices.Equal(got, want) {
			t.Errorf("%s gives other bits", kernels.Name)
		}
		for _, form := range []string{"coded", "stored", "adjacent", "same", "gathered"} {
			if !forms[form] {
				t.Errorf("%s has no chunk or step that is %s", kernels.Name, form)
			}
		}
	}
}
