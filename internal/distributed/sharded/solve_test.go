package sharded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/comm/commtest"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// Small models then span many pages.
func TestMain(m *testing.M) {
	pageSize = 7
	m.Run()
}

var onCPU = partition.Hardware{Preferred: cpu.New(1), CPU: cpu.New(1)}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, p *lp.Problem) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lpb")
	_, err := lpfile.WriteFile(t.Context(), path, p)
	must(t, err)
	return path
}

func onSlices(size int, path string, body func(m *Model) error) error {
	return commtest.Run(size, func(g *comm.Group) error {
		m, err := Load(context.Background(), g, path)
		if err != nil {
			return err
		}
		defer m.Close()
		if err := body(m); err != nil {
			return err
		}
		return g.Agree(nil)
	})
}

// solved returns the leader's result, with the whole solution as it was written.
func solved(t *testing.T, size int, p *lp.Problem, options pdlp.Options) (result *pdlp.Result) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "solution.json")
	must(t, onSlices(size, saved(t, p), func(m *Model) error {
		own, err := m.Solve(t.Context(), onCPU, options)
		if err != nil {
			return err
		}
		if m.Leads() {
			result = own
		}
		return m.WriteSolution(path, &own.Solution)
	}))
	s, _, err := lpfile.ReadSolution(t.Context(), path, p)
	must(t, err)
	result.Solution = *s
	return result
}

func TestEveryStatus(t *testing.T) {
	models := append(lptest.Tiny(), lptest.Workshop())
	for _, kind := range lptest.Kinds {
		models = append(models, lptest.Random(kind, 3), lptest.Random(kind, 4).Negated())
	}
	for k, m := range models {
		for size := 1; size <= 4; size++ {
			if testing.Short() && size != 2+k%6 {
				continue
			}
			result := solved(t, size, m.Problem, pdlp.Options{IterationLimit: 100_000})
			if err := m.Judge(&result.Solution, pdlp.DefaultTolerance); err != nil {
				t.Errorf("%s on %d ranks: %v", m.Problem.Name, size, err)
			}
		}
	}
}

func TestEveryMethod(t *testing.T) {
	m := lptest.Workshop()
	for _, options := range []pdlp.Options{
		{Method: pdlp.PDLP}, {Method: pdlp.PDHG}, {Method: pdlp.Extragradient}, {Polish: true},
		{Method: pdlp.PDLP, Ablation: pdlp.Ablation{Steps: pdlp.MalitskyPockSteps}},
	} {
		options.IterationLimit = 100_000
		if err := m.Judge(&solved(t, 3, m.Problem, options).Solution, pdlp.DefaultTolerance); err != nil {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func graph(t *testing.T, nodes int) *lp.Problem {
	t.Helper()
	p, err := pagerank.New(nodes, pagerank.DefaultDamping, 1)
	must(t, err)
	return p
}

func TestTheLeadersTimeLimitStopsAll(t *testing.T) {
	must(t, onSlices(3, saved(t, graph(t, 100)), func(m *Model) error {
		var options pdlp.Options
		if m.Leads() {
			options.TimeLimit = time.Nanosecond
		}
		result, err := m.Solve(t.Context(), onCPU, options)
		if err == nil && (result.Status != lp.TimeLimit || len(result.X) != m.Owned(columns)) {
			return fmt.Errorf("the status is %s, with %d values", result.Status, len(result.X))
		}
		return err
	}))
}

func TestAFailureOnAnyRankEndsTheSolve(t *testing.T) {
	path := saved(t, graph(t, 100))
	for after := -1; after < 160; after++ {
		if testing.Short() && after%7 != 0 {
			continue
		}
		err := onSlices(3, path, func(m *Model) error {
			hardware := onCPU
			if m.Rank == (after+1)%3 {
				hardware.Preferred = commtest.Failing{Device: cpu.New(1), After: after}
			}
			_, err := m.Solve(t.Context(), hardware, pdlp.Options{Tolerance: 1e-12})
			return err
		})
		if !errors.Is(err, commtest.ErrBroken) {
			t.Errorf("after %d exchanges: %v", after, err)
		}
	}
}

func TestDamageAnywhereIsFound(t *testing.T) {
	path := saved(t, graph(t, 5000))
	intact, err := os.ReadFile(path)
	must(t, err)
	for at := 20; at < len(intact); at += len(intact) / 12 {
		intact[at] ^= 1
		must(t, os.WriteFile(path, intact, 0o666))
		intact[at] ^= 1
		err := onSlices(3, path, func(*Model) error { return nil })
		if err == nil || strings.Count(err.Error(), path) != 1 || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("byte %d: %v", at, err)
		}
	}
}
