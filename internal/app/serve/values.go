package serve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/batch"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/lp"
)

// resultMessage has the fields of Python's Result.
func resultMessage(done *summary.Solved) message {
	r := done.Result
	return message{
		"summary": summary.Of(done),
		"x":       r.X, "y": r.Y, "reduced_costs": r.ReducedCosts,
		"dual_ray": r.DualRay, "primal_ray": r.PrimalRay,
	}
}

// progressMessage has the fields of Python's Progress.
func progressMessage(p pdlp.Progress) message {
	m := message{
		"op": "progress", "phase": p.Phase, "seconds": p.Elapsed.Seconds(), "member": p.Member,
		"iterations": p.Iterations, "kkt_passes": p.KKTPasses,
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

// problemIn is the inverse of problemMessage. The problem is yet to be validated.
func problemIn(m message) *lp.Problem {
	numbers := func(name string) []float64 { return field[[]float64](m, name) }
	p := &lp.Problem{
		Name: textIn(m, "name"), Constant: field[float64](m, "constant"),
		Cost: numbers("cost"), ColLower: numbers("lower"), ColUpper: numbers("upper"),
		RowLower: numbers("row_lower"), RowUpper: numbers("row_upper"),
		RowNames: field[[]string](m, "row_names"), ColNames: field[[]string](m, "column_names"),
	}
	p.A = lp.Matrix{
		Rows: len(p.RowLower), Cols: len(p.Cost),
		RowStart: field[[]int64](m, "row_start"), ColIndex: field[[]int32](m, "column_index"), Values: numbers("values"),
	}
	if field[bool](m, "maximize") {
		p.Sense = lp.Maximize
	}
	return p
}

// textIn returns a string that came as an array of one, since JSON cannot carry
// every file name.
func textIn(m message, name string) string { return strings.Join(field[[]string](m, name), "") }

// settingsIn reads a call's options, which are keywords and values by turns, and
// its starting point.
func settingsIn(m message, table func(*options.Settings) []options.Option) (s options.Settings, err error) {
	known := table(&s)
	for pair := range slices.Chunk(field[[]string](m, "options"), 2) {
		if err := options.SetKeyword(known, pair[0], pair[len(pair)-1]); err != nil {
			if _, single := options.Find(s.Single(), pair[0]); single && len(known) < len(s.All()) {
				err = options.UsageErrorf("%s is an option of solve alone", pair[0])
			}
			return s, err
		}
	}
	if x, y := field[[]float64](m, "x0"), field[[]float64](m, "y0"); x != nil || y != nil {
		if s.Files.WarmStart != "" {
			return s, options.UsageErrorf("warm_start and x0 or y0 exclude each other")
		}
		s.Options.WarmStart = &lp.Solution{X: x, Y: y}
	}
	err = s.Resolve()
	return s, err
}

// changesIn returns how a member differs from base. Each vector under "changed_"
// and its name holds the members one after another.
func changesIn(m message, base *lp.Problem, member int) pdlp.Scenario {
	changes := func(name string, from []float64) map[int]float64 {
		all := field[[]float64](m, "changed_"+name)
		if len(all) < (member+1)*len(from) {
			return nil
		}
		return batch.Differences(from, all[member*len(from):][:len(from)])
	}
	return pdlp.Scenario{
		Name: strconv.Itoa(member), Cost: changes("cost", base.Cost),
		ColLower: changes("lower", base.ColLower), ColUpper: changes("upper", base.ColUpper),
		RowLower: changes("row_lower", base.RowLower), RowUpper: changes("row_upper", base.RowUpper),
	}
}
