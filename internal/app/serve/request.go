package serve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/batch"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/lp"
)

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
	if s.Options.WarmStart, err = startIn(m); err != nil {
		return s, err
	}
	if s.Options.WarmStart != nil && s.Files.WarmStart != "" {
		return s, options.UsageErrorf("warm_start excludes x0, y0 and basis0")
	}
	s.Options.Ranging = field[bool](m, "ranging")
	err = s.Resolve()
	return s, err
}

// startIn returns a call's starting point and basis, or nil.
func startIn(m message) (*lp.Solution, error) {
	start := &lp.Solution{X: field[[]float64](m, "x0"), Y: field[[]float64](m, "y0")}
	if _, given := m["column_status"]; given {
		start.Basis = &lp.Basis{}
		for name, statuses := range map[string]*[]lp.BasisStatus{"column_status": &start.Basis.Columns, "row_status": &start.Basis.Rows} {
			words := field[[]string](m, name)
			*statuses = make([]lp.BasisStatus, len(words))
			for k, word := range words {
				if err := (*statuses)[k].UnmarshalText([]byte(word)); err != nil {
					return nil, options.UsageErrorf("basis0: %w", err)
				}
			}
		}
	} else if start.X == nil && start.Y == nil {
		return nil, nil
	}
	return start, nil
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
