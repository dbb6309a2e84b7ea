package serve

import (
	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/lp"
)

// resultMessage has the fields of Python's Result.
func resultMessage(done *summary.Solved) message {
	r := done.Result
	m := message{
		"summary": summary.Of(done), "x": r.X, "y": r.Y, "reduced_costs": r.ReducedCosts,
		"dual_ray": r.DualRay, "primal_ray": r.PrimalRay,
	}
	if b := r.Basis; b != nil {
		m["column_status"], m["row_status"] = statusWords(b.Columns), statusWords(b.Rows)
	}
	if g := r.Ranging; g != nil {
		m["cost_range"], m["row_lower_range"], m["row_upper_range"] = ends(g.Cost), ends(g.RowLower), ends(g.RowUpper)
	}
	return m
}

func statusWords(statuses []lp.BasisStatus) []string {
	words := make([]string, len(statuses))
	for k, status := range statuses {
		words[k] = status.String()
	}
	return words
}

func ends(ranges []lp.Range) []float64 {
	flat := make([]float64, 0, 2*len(ranges))
	for _, r := range ranges {
		flat = append(flat, r.From, r.To)
	}
	return flat
}

// progressMessage has the fields of Python's Progress.
func progressMessage(p pdlp.Progress) message {
	m := message{
		"op": "progress", "phase": p.Phase, "seconds": p.Elapsed.Seconds(), "member": p.Member,
		"iterations": p.Iterations, "kkt_passes": p.KKTPasses, "pivots": p.Pivots,
	}
	if p.Phase == pdlp.Presolving || p.Phase == pdlp.SettingUp {
		return m
	}
	for name, value := range map[string]float64{
		"objective": p.Objective, "dual_objective": p.DualObjective,
		"primal_residual": p.PrimalResidual, "dual_residual": p.DualResidual, "gap": p.Gap,
	} {
		m[name] = summary.Finite(value)
	}
	return m
}

func problemMessage(p *lp.Problem) message {
	return message{
		"name": []string{p.Name}, "maximize": p.Sense == lp.Maximize, "constant": p.Constant,
		"cost": p.Cost, "lower": p.ColLower, "upper": p.ColUpper, "row_lower": p.RowLower, "row_upper": p.RowUpper,
		"row_start": p.A.RowStart, "column_index": p.A.ColIndex, "values": p.A.Values,
		"row_names": p.RowNames, "column_names": p.ColNames,
	}
}
