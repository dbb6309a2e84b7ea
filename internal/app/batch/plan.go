package batch

import (
	"context"
	"encoding/binary"
	"hash/maphash"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/format/scenario"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// Plan is the members of a batch in input order, and how they are grouped.
type Plan struct {
	Members []*Member
	// Shared are solved one group after another, and then Alone side by side.
	Shared []*Group
	Alone  []*Member
}

// Group is members that differ from a base only in costs and bounds.
type Group struct {
	Base    *lp.Problem
	Members []*Member
}

// Member is a model file, or a scenario.
type Member struct {
	Position int
	// name is for people, and stem for the solution's file.
	name, stem string
	// A file has a problem of its own, or the error from reading it.
	Problem  *lp.Problem
	Err      error
	Scenario pdlp.Scenario

	read     time.Duration
	warnings []string
}

func (job *Job) planScenarios(ctx context.Context, con *console.Console) (*Plan, error) {
	start, path := time.Now(), job.Scenarios
	base, warnings, err := files.ReadModel(ctx, con, job.Models[0])
	if err != nil {
		return nil, err
	}
	base.Sense = job.Sense.Of(base.Sense)
	scenarios, more, err := scenario.ReadFile(ctx, path, base)
	if err != nil {
		return nil, err
	}
	con.Warn(more...)
	con.Note("Read %s: %s", path, human.Counted(len(scenarios), "scenario"))
	warnings = append(warnings, more...)
	members, read := make([]*Member, len(scenarios)), time.Since(start)
	for k, s := range scenarios {
		members[k] = &Member{Position: k, name: s.Name, stem: s.Name, Scenario: s, read: read, warnings: warnings}
	}
	return &Plan{Members: members, Shared: []*Group{{base, members}}}, nil
}

// planFiles goes on past a file that it cannot read.
func (job *Job) planFiles(ctx context.Context, con *console.Console) (*Plan, error) {
	defer con.SetStatus(nil)
	plan, start := &Plan{}, time.Now()
	groups := grouping{seed: maphash.MakeSeed(), byHash: map[uint64][]*Group{}}
	for k, path := range job.Models {
		console.ShowCount(con, "Reading", start, k, len(job.Models))
		stem, _ := textfile.Extension(filepath.Base(path))
		m, began := &Member{Position: k, name: path, stem: stem}, time.Now()
		m.Problem, m.warnings, m.Err = files.LoadModel(ctx, path, lpfile.ReadOptions{})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		m.read, plan.Members = time.Since(began), append(plan.Members, m)
		for _, warning := range m.warnings {
			con.Warn(files.InputName(path) + ": " + warning)
		}
		if m.Err == nil {
			m.Problem.Sense = job.Sense.Of(m.Problem.Sense)
			groups.add(m)
		}
	}
	batched := 0
	for _, group := range groups.all {
		if len(group.Members) == 1 {
			plan.Alone = append(plan.Alone, group.Members[0])
		} else {
			plan.Shared, batched = append(plan.Shared, group), batched+len(group.Members)
		}
	}
	con.Note("Read %s in %s: %d batched with others of the same matrix, %d side by side",
		human.Counted(batched+len(plan.Alone), "model"), human.Time(time.Since(start)), batched, len(plan.Alone))
	return plan, nil
}

// grouping finds the files that can be scenarios of one another.
type grouping struct {
	seed   maphash.Seed
	byHash map[uint64][]*Group
	all    []*Group
}

// add also has the member share with its group all that is equal.
func (g *grouping) add(m *Member) {
	p, hash := m.Problem, g.hash(&m.Problem.A)
	at := slices.IndexFunc(g.byHash[hash], func(group *Group) bool { return canBatch(group.Base, p) })
	if at < 0 {
		group := &Group{p, []*Member{m}}
		g.all, g.byHash[hash] = append(g.all, group), append(g.byHash[hash], group)
		return
	}
	group := g.byHash[hash][at]
	group.Members = append(group.Members, m)
	base := group.Base
	p.A, p.Cost = base.A, sharedWith(base.Cost, p.Cost)
	p.ColLower, p.ColUpper = sharedWith(base.ColLower, p.ColLower), sharedWith(base.ColUpper, p.ColUpper)
	p.RowLower, p.RowUpper = sharedWith(base.RowLower, p.RowLower), sharedWith(base.RowUpper, p.RowUpper)
	p.RowNames, p.ColNames = sharedWith(base.RowNames, p.RowNames), sharedWith(base.ColNames, p.ColNames)
}

func (g *grouping) hash(a *lp.Matrix) uint64 {
	var h maphash.Hash
	h.SetSeed(g.seed)
	var entry [8]byte
	for k, value := range a.Values {
		binary.LittleEndian.PutUint64(entry[:], math.Float64bits(value)+uint64(a.ColIndex[k]))
		_, _ = h.Write(entry[:]) // never fails
	}
	return h.Sum64()
}

func canBatch(p, q *lp.Problem) bool {
	a, b := &p.A, &q.A
	return p.Sense == q.Sense && p.Constant == q.Constant && a.Cols == b.Cols &&
		slices.Equal(a.RowStart, b.RowStart) && slices.Equal(a.ColIndex, b.ColIndex) && slices.Equal(a.Values, b.Values)
}

func sharedWith[T comparable](base, own []T) []T {
	if slices.Equal(base, own) {
		return base
	}
	return own
}

// Changes returns the member as a scenario of its group's base.
func (m *Member) Changes(base *lp.Problem) pdlp.Scenario {
	p := m.Problem
	if p == nil {
		return m.Scenario
	}
	return pdlp.Scenario{
		Name: m.name, Cost: Differences(base.Cost, p.Cost),
		ColLower: Differences(base.ColLower, p.ColLower), ColUpper: Differences(base.ColUpper, p.ColUpper),
		RowLower: Differences(base.RowLower, p.RowLower), RowUpper: Differences(base.RowUpper, p.RowUpper),
	}
}

// Differences returns the entries of own that are not those of base.
func Differences(base, own []float64) map[int]float64 {
	changes := map[int]float64{}
	for i, value := range own {
		if value != base[i] {
			changes[i] = value
		}
	}
	return changes
}
