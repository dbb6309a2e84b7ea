package cuda

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

// Sample is a generated model on which to measure a GPU.
type Sample struct {
	Name string
	// New makes the model. An iteration moves more than 100 bytes for each node.
	New func(nodes int) (*lp.Problem, error)
}

// Samples returns a model whose products gather from nearby entries, and one
// whose products gather from everywhere.
func Samples() []Sample {
	return []Sample{
		{"grid flow", gridFlow},
		{"PageRank", func(nodes int) (*lp.Problem, error) { return pagerank.New(nodes, 0.85, 1) }},
	}
}

// gridFlow sends a unit at least cost between the corners of a square grid,
// whose arcs lead right and down.
func gridFlow(nodes int) (*lp.Problem, error) {
	width := int(math.Sqrt(float64(nodes)))
	arcs := lp.Matrix{Cols: nodes, RowStart: []int64{0}}
	var cost []float64
	for from := range nodes {
		for _, step := range []int{1, width} {
			if from+step < nodes {
				arcs.ColIndex, arcs.Values = append(arcs.ColIndex, int32(from), int32(from+step)), append(arcs.Values, 1, -1)
				arcs.RowStart, cost = append(arcs.RowStart, int64(len(arcs.Values))), append(cost, float64(1+len(cost)%7))
				arcs.Rows++
			}
		}
	}
	supply := make([]float64, nodes)
	supply[0], supply[nodes-1] = 1, -1
	return &lp.Problem{
		A: arcs.Transpose(), Cost: cost, RowLower: supply, RowUpper: supply,
		ColLower: make([]float64, arcs.Rows), ColUpper: slices.Repeat([]float64{1}, arcs.Rows),
	}, nil
}
