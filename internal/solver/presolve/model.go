package presolve

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/solver/typical"
	"github.com/pdlp/pdlp/lp"
)

const (
	// workPerEntry and baseWork bound the entries that the rules may read,
	// which keeps the time linear on any model.
	workPerEntry, baseWork = 200, 1 << 20
	// pollWork is the number of entries read between looks at the context.
	pollWork = 1 << 16
	// shortLine is the longest line that is visited without delay. Longer ones
	// wait, so that a chain of small reductions does not read them at each link.
	shortLine = 32
)

// model is the problem as the rules have left it so far. Rows and columns keep
// their original numbers.
type model struct {
	// penalty is the size from which a cost is not passed on to other columns.
	penalty float64
	matrix
	bounds [2][]interval
	pricing
	// shifted is, by row, the largest term that has moved into its bounds.
	shifted []float64
	// narrowed marks the columns whose rows have yet to hear of tighter bounds.
	narrowed []bool
	// remaining counts the rows and columns.
	remaining int
	// round counts the rounds of sweeps that are over.
	round int16
	// conflict is a row that no point satisfies, or none.
	conflict int32
	log      []step

	// queues holds the short and the long lines that await a visit.
	queues [2]queue

	ctx              context.Context
	nextPoll, budget int
}

// queue holds rows as their numbers, and columns as the complements of theirs.
type queue struct {
	lines []int32
	first int
}

func (q *queue) push(line int32) {
	if len(q.lines) == cap(q.lines) && q.first > len(q.lines)/2 {
		q.lines, q.first = q.lines[:copy(q.lines, q.lines[q.first:])], 0
	}
	q.lines = append(q.lines, line)
}

func newModel(ctx context.Context, p *lp.Problem) (*model, error) {
	a, err := newMatrix(ctx, &p.A)
	if err != nil {
		return nil, err
	}
	m := &model{
		matrix: a, pricing: pricing{slices.Clone(p.Cost), p.Constant},
		bounds:  [2][]interval{intervals(p.RowLower, p.RowUpper), intervals(p.ColLower, p.ColUpper)},
		shifted: make([]float64, p.A.Rows), narrowed: make([]bool, p.A.Cols),
		remaining: p.A.Rows + p.A.Cols, conflict: none, ctx: ctx,
	}
	var costs typical.Sizes
	costs.Add(p.Cost...)
	m.penalty = cmp.Or(penaltyRatio*costs.Value(nil), infinity)
	m.budget = baseWork + workPerEntry*(len(m.entries)+m.remaining)
	m.queues[0].lines = make([]int32, 0, m.remaining+m.remaining/2)
	for _, s := range []side{rows, columns} {
		for i := range m.lines[s] {
			m.touch(s, int32(i))
		}
	}
	return m, nil
}

func intervals(lower, upper []float64) []interval {
	both := aligned.Allocate[interval](len(lower))
	for i := range both {
		both[i] = interval{lower[i], upper[i]}
	}
	return both
}

// running reports whether the rules should go on. The model is whole between
// any two reductions, so they can stop at any of them.
func (m *model) running() bool {
	if m.work >= m.nextPoll {
		m.nextPoll = m.work + pollWork
		if m.ctx.Err() != nil {
			m.budget = 0
		}
	}
	return m.work < m.budget && m.conflict == none && max(len(m.lists[rows]), len(m.lists[columns])) < maxListed
}

// each yields the remaining lines of a side, for as long as the rules run.
func (m *model) each(s side) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := range m.lines[s] {
			if !m.lines[s][i].removed && (!m.running() || !yield(int32(i))) {
				return
			}
		}
	}
}

// touch asks for a visit to a line.
func (m *model) touch(s side, i int32) {
	l := &m.lines[s][i]
	l.touchedIn = m.round
	if l.queued || l.removed {
		return
	}
	l.queued = true
	queue := &m.queues[0]
	if l.size > shortLine {
		queue = &m.queues[1]
	}
	if s == columns {
		i = ^i
	}
	queue.push(i)
}

// touchAcross asks for a visit to a line and to those that cross it.
func (m *model) touchAcross(s side, i int32) {
	m.touch(s, i)
	for other := range m.terms(s, i) {
		m.touch(1-s, other)
	}
}

// next returns the line to visit next.
func (m *model) next() (s side, i int32, ok bool) {
	for k := range m.queues {
		for q := &m.queues[k]; q.first < len(q.lines); {
			if s, i = rows, q.lines[q.first]; i < 0 {
				s, i = columns, ^i
			}
			q.first++
			if l := &m.lines[s][i]; !l.removed {
				l.queued = false
				return s, i, true
			}
		}
	}
	return rows, none, false
}

// remove deletes a line. Unless a step says otherwise, a removed row has y = 0
// and a removed column x = 0.
func (m *model) remove(s side, i int32) {
	for _, e := range m.live(s, i) {
		m.erase(e)
		m.touch(1-s, m.entries[e].at[1-s])
	}
	m.lines[s][i].removed = true
	m.remaining--
}

// shiftRow moves a term with this range from row i into its bounds.
func (m *model) shiftRow(i int32, moved interval) {
	m.bounds[rows][i] = m.bounds[rows][i].add(moved.times(-1))
	m.shifted[i] = max(m.shifted[i], math.Abs(moved.clamp(0)))
}

func (m *model) record(s step) { m.log = append(m.log, s) }
