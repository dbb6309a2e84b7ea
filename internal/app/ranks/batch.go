//go:build mpi

package ranks

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/batch"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/lp"
)

// batchShare is one rank's part of a batch.Plan.
type batchShare struct {
	Groups []sharedGroup
	Alone  []sharedMember
}

type sharedGroup struct {
	Base    *lp.Problem
	Members []sharedMember
}

// sharedMember has a scenario in a group, and a problem alone.
type sharedMember struct {
	Position int
	Scenario pdlp.Scenario
	Problem  *lp.Problem
}

// shareOf deals the members to the ranks in turn, as neighbours tend to be alike.
func shareOf(plan *batch.Plan, rank, size int) (s batchShare) {
	turn := -1
	mine := func() bool { turn++; return turn%size == rank }
	for _, group := range plan.Shared {
		var members []sharedMember
		for _, m := range group.Members {
			if mine() {
				members = append(members, sharedMember{Position: m.Position, Scenario: m.Changes(group.Base)})
			}
		}
		if members != nil {
			s.Groups = append(s.Groups, sharedGroup{group.Base, members})
		}
	}
	for _, m := range plan.Alone {
		if mine() {
			s.Alone = append(s.Alone, sharedMember{Position: m.Position, Problem: m.Problem})
		}
	}
	return s
}

func (s batchShare) plan() *batch.Plan {
	members := func(shared []sharedMember) (list []*batch.Member) {
		for _, m := range shared {
			list = append(list, &batch.Member{Position: m.Position, Scenario: m.Scenario, Problem: m.Problem})
		}
		return list
	}
	plan := &batch.Plan{Alone: members(s.Alone)}
	for _, group := range s.Groups {
		plan.Shared = append(plan.Shared, &batch.Group{Base: group.Base, Members: members(group.Members)})
	}
	return plan
}

// LeadBatch is batch.Job.Solve on all ranks.
func (r *Rank) LeadBatch(job *batch.Job, ctx context.Context, plan *batch.Plan, report batch.Report) error {
	o := order{Kind: solveMembers, FromBase: job.FromBase, Settings: job.Settings}
	r.give(o)
	hardware := r.hardware(&o)
	for _, m := range plan.Members {
		if m.Err == nil {
			continue
		}
		if err := report(m, nil, m.Err); err != nil {
			return err
		}
	}
	own := comm.Scatter(r.Group, func(rank int) batchShare { return shareOf(plan, rank, r.Size) })
	return r.solveShare(ctx, o, hardware, own, func(e ending) (err error) {
		m := plan.Members[e.Position]
		if e.Result == nil {
			return report(m, nil, errors.New(e.Error))
		}
		p := m.Problem
		if p == nil {
			if p, err = m.Scenario.Apply(plan.Shared[0].Base); err != nil {
				return report(m, nil, err)
			}
		}
		return report(m, m.Solved(p, e.Result), nil)
	})
}

// ending is how a member ended: with a result, or else an error.
type ending struct {
	Position int
	Result   *pdlp.Result
	Error    string
}

// news is what a rank tells the leader in each round.
type news struct {
	Endings  []ending
	Finished bool
	Error    string
}

const (
	// A round lasts this long, or until a rank has this many endings to pass on.
	roundTime    = 50 * time.Millisecond
	roundEndings = 256
)

// solveShare solves a rank's members. Meanwhile, in rounds, it passes their endings
// to the leader, which takes them and says whether to stop.
func (r *Rank) solveShare(ctx context.Context, o order, hardware partition.Hardware, share batchShare, take func(ending) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	job := batch.Job{Settings: o.Settings, FromBase: o.FromBase}
	job.Options.Backend = hardware.Preferred
	endings := make(chan ending, roundEndings)
	var own news
	var solveErr, failure error
	go func() {
		defer close(endings)
		solveErr = job.Solve(ctx, share.plan(), func(m *batch.Member, done *summary.Solved, err error) error {
			if err != nil {
				endings <- ending{Position: m.Position, Error: comm.Blame(r.Rank, err).Error()}
			} else {
				endings <- ending{Position: m.Position, Result: done.Result}
			}
			return nil
		})
	}()
	for finished := false; !finished && r.Err() == nil; {
		if own.listen(endings); own.Finished && solveErr != nil {
			own.Error = comm.Blame(r.Rank, solveErr).Error()
		}
		for _, n := range comm.Gather(r.Group, own) {
			for _, e := range n.Endings {
				failure = cmp.Or(failure, take(e))
			}
			if n.Error != "" {
				failure = cmp.Or(failure, errors.New(n.Error))
			}
		}
		if r.Any(failure != nil || ctx.Err() != nil) {
			stop()
		}
		finished = !r.Any(!own.Finished)
	}
	return cmp.Or(failure, r.Err())
}

// listen collects the endings of one round. A rank that has finished waits for the
// others in the exchange.
func (n *news) listen(endings <-chan ending) {
	n.Endings = nil
	for over := time.After(roundTime); len(n.Endings) < roundEndings; {
		select {
		case e, open := <-endings:
			if n.Finished = !open; n.Finished {
				return
			}
			n.Endings = append(n.Endings, e)
		case <-over:
			return
		}
	}
}
