package method

import "github.com/pdlp/pdlp/internal/backend"

// factors holds D, the diagonal scaling of each side, until it is squared into
// the metric. The scaled matrix is D[rows]·A·D[columns].
var factors = backend.Pair{backend.ColMetric, backend.RowMetric}

// scale sets the metrics. It calls pause between passes, and stops if that fails.
func (e *Engine) scale(pause func() error) error {
	e.fill(factors[columns], 1, everyone)
	e.fill(factors[rows], 1, everyone)
	if err := e.scaleGeometrically(pause); err != nil {
		return err
	}
	norms := e.scratch
	for range e.settings.RuizPasses {
		e.largestEntries(norms)
		e.divideByRoots(norms)
		if err := pause(); err != nil {
			return err
		}
	}
	if e.preconditioner != nil {
		e.preconditioner.prepare()
	} else if alpha := e.settings.PockChambolle; alpha >= 0 {
		e.powerSums(norms, columns, 2-alpha)
		e.powerSums(norms, rows, alpha)
		e.divideByRoots(norms)
	}
	return nil
}

// scaleGeometrically divides columns and rows in turn by the geometric means of
// their entries. It works on logarithms, where a pass needs only the pattern.
func (e *Engine) scaleGeometrically(pause func() error) error {
	if e.settings.GeometricPasses == 0 {
		return nil
	}
	logs, entryLogs, counts := e.spare, e.Point.Z, e.Point.Product
	pattern, err := e.patternWithoutDust()
	if err != nil {
		return err
	}
	for _, s := range sides {
		e.fill(logs[s.Other()], 0, everyone)
		e.MatVec(backend.MatVec{Kind: backend.LogSum, Dst: entryLogs[s], Src: logs[s.Other()], Cutoff: pattern.Cutoff})
		pattern.Dst, pattern.Src = counts[s], factors[s.Other()]
		e.MatVec(pattern)
	}
	for range e.settings.GeometricPasses {
		for _, s := range [2]backend.Side{rows, columns} {
			pattern.Dst, pattern.Src = logs[s], logs[s.Other()]
			e.MatVec(pattern)
			e.mix(logs[s], -1, logs[s], -1, entryLogs[s])
			e.apply(backend.Divide, logs[s], logs[s], counts[s])
		}
		if err := pause(); err != nil {
			return err
		}
	}
	for _, s := range sides {
		e.Elementwise(backend.Elementwise{Kind: backend.Exp, Dst: factors[s], A: logs[s], Alpha: backend.All(1)})
	}
	return nil
}

// An entry is dust, a rounded 0, below dustShare of the mean magnitude. Its logarithm
// would drag the means of its row and column. A few big-M entries can make up the
// mean, so that counts only up to mostMean.
const dustShare, mostMean = 1e-11, 1e3

// patternWithoutDust returns the sum over the entries that are not dust. The factors
// must still be 1.
func (e *Engine) patternWithoutDust() (backend.MatVec, error) {
	total := func(op backend.MatVec, out *backend.Scalars) {
		op.Dst, op.Src = e.scratch[rows], factors[columns]
		e.MatVec(op)
		e.Inner(backend.Inner{A: op.Dst, C: factors[rows]}, out)
	}
	var magnitude, entries, kept backend.Scalars
	all := backend.MatVec{Kind: backend.PowerSum}
	total(all, &entries)
	total(backend.MatVec{Kind: backend.PowerSum, Exponent: 1}, &magnitude)
	if err := e.Sync(); err != nil || entries[0] == 0 {
		return all, err
	}
	some := backend.MatVec{Kind: backend.PatternSum, Cutoff: dustShare * min(magnitude[0]/entries[0], mostMean)}
	total(some, &kept)
	if err := e.Sync(); err != nil || kept[0] == entries[0] {
		return all, err // The same sum, and quicker.
	}
	return some, nil
}

// largestEntries finds the largest magnitude in each scaled column and row.
func (e *Engine) largestEntries(dst backend.Pair) {
	for _, s := range sides {
		e.MatVec(backend.MatVec{Kind: backend.MaxEntry, Dst: dst[s], Src: factors[s.Other()]})
		e.apply(backend.Multiply, dst[s], dst[s], factors[s])
	}
}

// powerSums finds Σ|a|^exponent for each scaled row or column.
func (e *Engine) powerSums(dst backend.Pair, s backend.Side, exponent float64) {
	powers := e.spare
	e.power(powers[columns], factors[columns], exponent)
	e.power(powers[rows], factors[rows], exponent)
	e.MatVec(backend.MatVec{Kind: backend.PowerSum, Dst: dst[s], Src: powers[s.Other()], Exponent: exponent})
	e.apply(backend.Multiply, dst[s], dst[s], powers[s])
}

// divideByRoots leaves the factor of an empty row or column alone.
func (e *Engine) divideByRoots(norms backend.Pair) {
	for _, s := range sides {
		e.power(norms[s], norms[s], 0.5)
		e.apply(backend.Divide, factors[s], factors[s], norms[s])
	}
}
