package solfile

import "github.com/pdlp/pdlp/lp"

// Source is a checked solution whose names and vectors need not be in memory. The
// entries of each are asked for in order.
type Source struct {
	Model      string
	Rows, Cols List
	// Solution has the status, the objective and any basis. Of its vectors, it only matters
	// which are nil.
	Solution *lp.Solution
	// Value returns an entry of one of the Vectors.
	Value func(vector, i int) float64
	// Err, if not nil, is asked at the end whether all that was given was sound.
	Err func() error
}

// List is the rows or the columns of a model.
type List struct {
	Count int
	Name  func(int) string
	// Plain promises that the names differ and that each Fits.
	Plain bool
}

// Fits reports whether a .sol file can hold a name as it is.
func Fits(name string) bool { return nameRules.Fits(name) }

func (l List) fitted() func(int) string {
	if l.Plain {
		return l.Name
	}
	list, _ := nameRules.FitList("", l.Count, l.Name)
	return func(i int) string { return list[i] }
}

// Vectors returns the vectors of s, in the order in which Source counts them.
func Vectors(s *lp.Solution) (all [][]float64) {
	for _, v := range vectorsOf(s) {
		all = append(all, *v.values)
	}
	return all
}

// Held returns the source for a solution in memory.
func Held(p *lp.Problem, s *lp.Solution) *Source {
	vectors := Vectors(s)
	return &Source{
		Model: p.Name, Solution: s, Value: func(vector, i int) float64 { return vectors[vector][i] },
		Rows: List{p.A.Rows, p.RowName, len(p.RowNames) == 0}, Cols: List{p.A.Cols, p.ColName, len(p.ColNames) == 0},
	}
}
