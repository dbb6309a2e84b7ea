package main

import (
	"context"
	"encoding/binary"
	"hash/maphash"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/format/scenario"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// batchPlan is the members of a batch in input order, and how they are grouped.
type batchPlan struct {
	members []*batchMember
	// shared are solved one group after another, and then alone side by side.
	shared []*batchGroup
	alone  []*batchMember
}

// batchGroup is members that differ from a base only in costs and bounds.
type batchGroup struct {
	base    *lp.Problem
	members []*batchMember
}

// batchMember is a model file, or a scenario.
type batchMember struct {
	position int
	// name is for people, and stem for the solution's file.
	name, stem string
	// A file has a problem of its own, or the error from reading it.
	problem  *lp.Problem
	err      error
	scenario pdlp.Scenario

	read     time.Duration
	warnings []string
}

func planScenarios(ctx context.Context, con *console, model, path string) (*batchPlan, error) {
	start := time.Now()
	base, warnings, err := readModel(ctx, con, model)
	if err != nil {
		return nil, err
	}
	scenarios, more, err := scenario.ReadFile(ctx, path, base)
	if err != nil {
		return nil, err
	}
	con.warn(more...)
	con.note("Read %s: %s", path, counted(len(scenarios), "scenario"))
	warnings = append(warnings, more...)
	members, read := make([]*batchMember, len(scenarios)), time.Since(start)
	for k, s := range scenarios {
		members[k] = &batchMember{position: k, name: s.Name, stem: s.Name, scenario: s, read: read, warnings: warnings}
	}
	return &batchPlan{members: members, shared: []*batchGroup{{base, members}}}, nil
}

// planFiles goes on past a file that it cannot read.
func planFiles(ctx context.Context, con *console, paths []string) (*batchPlan, error) {
	defer con.setStatus(nil)
	plan, start := &batchPlan{}, time.Now()
	groups := grouping{seed: maphash.MakeSeed(), byHash: map[uint64][]*batchGroup{}}
	for k, path := range paths {
		showCount(con, "Reading", start, k, len(paths))
		stem, _ := textfile.Extension(filepath.Base(path))
		m, began := &batchMember{position: k, name: path, stem: stem}, time.Now()
		m.problem, m.warnings, m.err = loadModel(ctx, path, lpfile.ReadOptions{})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		m.read, plan.members = time.Since(began), append(plan.members, m)
		for _, warning := range m.warnings {
			con.warn(inputName(path) + ": " + warning)
		}
		if m.err == nil {
			groups.add(m)
		}
	}
	batched := 0
	for _, group := range groups.all {
		if len(group.members) == 1 {
			plan.alone = append(plan.alone, group.members[0])
		} else {
			plan.shared, batched = append(plan.shared, group), batched+len(group.members)
		}
	}
	con.note("Read %s in %s: %d batched with others of the same matrix, %d side by side",
		counted(batched+len(plan.alone), "model"), timeText(time.Since(start)), batched, len(plan.alone))
	return plan, nil
}

// grouping finds the files that can be scenarios of one another.
type grouping struct {
	seed   maphash.Seed
	byHash map[uint64][]*batchGroup
	all    []*batchGroup
}

// add also has the member share with its group all that is equal.
func (g *grouping) add(m *batchMember) {
	p, hash := m.problem, g.hash(&m.problem.A)
	at := slices.IndexFunc(g.byHash[hash], func(group *batchGroup) bool { return canBatch(group.base, p) })
	if at < 0 {
		group := &batchGroup{p, []*batchMember{m}}
		g.all, g.byHash[hash] = append(g.all, group), append(g.byHash[hash], group)
		return
	}
	group := g.byHash[hash][at]
	group.members = append(group.members, m)
	base := group.base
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

// changes returns the member as a scenario of its group's base.
func (m *batchMember) changes(base *lp.Problem) pdlp.Scenario {
	p := m.problem
	if p == nil {
		return m.scenario
	}
	return pdlp.Scenario{
		Name: m.name, Cost: differences(base.Cost, p.Cost),
		ColLower: differences(base.ColLower, p.ColLower), ColUpper: differences(base.ColUpper, p.ColUpper),
		RowLower: differences(base.RowLower, p.RowLower), RowUpper: differences(base.RowUpper, p.RowUpper),
	}
}

func differences(base, own []float64) map[int]float64 {
	changes := map[int]float64{}
	for i, value := range own {
		if value != base[i] {
			changes[i] = value
		}
	}
	return changes
}
