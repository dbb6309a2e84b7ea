package presolve

import (
	"context"
	"math/bits"

	"github.com/pdlp/pdlp/lp"
)

const (
	// screenFrom is the number of nonzeros from which a model is screened.
	// Below it the rules themselves take only a few milliseconds.
	screenFrom = 50_000
	// minCandidates is the share of rows and columns on which a rule must seem
	// able to start for the working model to be worth building.
	minCandidates = 0.01
	// sampledLines is about the most rows, and columns, that are read in full.
	sampledLines = 1 << 12
	// columnBlock is the number of neighbouring columns that are sampled together.
	columnBlock = 64
	// usualLength is the number of entries for which a long row counts once more.
	usualLength = 8
)

// promising estimates from a sample, without copying the matrix, whether the
// rules will find enough to pay for themselves.
func promising(ctx context.Context, p *lp.Problem) bool {
	if p.A.Nonzeros() < screenFrom {
		return true
	}
	enough := 1 + int(minCandidates*float64(p.A.Rows+p.A.Cols))
	found := candidateRows(p)
	return found >= enough || found+candidateColumns(ctx, p) >= enough
}

// thinning returns k such that one line in 2ᵏ is sampled.
func thinning(lines int) int { return bits.Len(uint(lines / sampledLines)) }

// patterns is a set of hashes of lines.
type patterns map[uint64]bool

func (seen patterns) repeats(hash uint64) bool {
	repeated := seen[hash]
	seen[hash] = true
	return repeated
}

func candidateRows(p *lp.Problem) (found int) {
	every, seen := 1<<thinning(p.A.Rows), patterns{}
	for i := range p.A.Rows {
		cols, values := p.A.Row(i)
		b, weight := interval{p.RowLower[i], p.RowUpper[i]}, max(1, len(cols)/usualLength)
		if len(cols) <= 1 || b == unbounded || b.single() && len(cols) == 2 {
			found += weight
			continue
		}
		// Sampling by a row's ends keeps parallel rows together.
		if int(mix(uint64(cols[0])<<32|uint64(cols[len(cols)-1])))&(every-1) >= weight {
			continue
		}
		hash := uint64(0)
		for k, j := range cols {
			hash += hashTerm(j, values[k]/values[0])
		}
		if seen.repeats(hash) || decidedByActivity(p, cols, values, b) {
			found += max(every, weight)
		}
	}
	return found
}

// decidedByActivity reports whether a row is redundant, forcing or in conflict.
func decidedByActivity(p *lp.Problem, cols []int32, values []float64, b interval) bool {
	var activity interval
	for k := 0; k < len(cols) && activity != unbounded; k++ {
		if j := cols[k]; values[k] != 0 {
			span := interval{p.ColLower[j], p.ColUpper[j]}.times(values[k])
			activity = interval{activity.lower + span.lower, activity.upper + span.upper}
		}
	}
	return activity.lower >= b.upper || activity.upper <= b.lower || activity.lower >= b.lower && activity.upper <= b.upper
}

// tally sums up a column.
type tally struct {
	hash                 uint64
	entries              int32
	stopsFall, stopsRise bool
}

func candidateColumns(ctx context.Context, p *lp.Problem) (found int) {
	shift := thinning(p.A.Cols)
	skipped := int32(1<<shift-1) * columnBlock
	tallies, seen := make([]tally, p.A.Cols>>shift+columnBlock), patterns{}
	tallyOf := func(j int32) *tally { return &tallies[(j-j%columnBlock)>>shift+j%columnBlock] }
	i := 0
	for k, j := range p.A.ColIndex {
		if j&skipped != 0 {
			continue
		}
		for ; p.A.RowStart[i+1] <= int64(k); i++ {
			if i%pollWork == 0 && ctx.Err() != nil {
				return 0
			}
		}
		t := tallyOf(j)
		t.hash, t.entries = t.hash+mix(uint64(i)), t.entries+1
		if !t.stopsFall || !t.stopsRise {
			b, a := interval{p.RowLower[i], p.RowUpper[i]}, p.A.Values[k]
			t.stopsFall, t.stopsRise = t.stopsFall || finite(b.end(-a)), t.stopsRise || finite(b.end(a))
		}
	}
	for j := range int32(p.A.Cols) {
		if j&skipped != 0 {
			continue
		}
		t, b, cost := tallyOf(j), interval{p.ColLower[j], p.ColUpper[j]}, p.Cost[j]
		pushed := cost >= 0 && !t.stopsFall || cost <= 0 && !t.stopsRise
		if t.entries <= 1 || pushed || b.single() || b == unbounded || seen.repeats(t.hash) {
			found += 1 << shift
		}
	}
	return found
}
