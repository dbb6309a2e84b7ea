package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/pdlp/pdlp/lp"
)

// Assignment matches n workers to n jobs. Costs of uᵢ + vⱼ on the diagonal, and more
// elsewhere, make the diagonal optimal. A column that rests on its upper bound helps
// every worker, so that the restricted problem has other bounds and another constant.
func Assignment(n int) Model {
	random := rand.New(rand.NewPCG(1, 2))
	var b lp.Builder
	prices, objective := make([]float64, 2*n), -1e3
	for i := range prices {
		prices[i] = random.Float64()
		objective += prices[i]
		b.AddRow("", 1, 1)
	}
	for i := range n {
		for j := range n {
			column := b.AddColumn("", prices[i]+prices[n+j]+min(math.Abs(float64(i-j)), 1)*random.Float64(), 0, math.Inf(1))
			b.AddEntry(i, column, 1)
			b.AddEntry(n+j, column, 1)
		}
	}
	helper := b.AddColumn("", -1e3, 0, 1)
	for i := range n {
		b.AddEntry(i, helper, 1)
	}
	p, _ := b.Build()
	for i := range n {
		p.RowLower[i], p.RowUpper[i] = 2, 2
	}
	return Model{Problem: p, Answer: lp.Solution{Status: lp.Optimal, Objective: objective}}
}
