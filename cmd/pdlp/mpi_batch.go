//go:build mpi

package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/lp"
)

// batchShare is one rank's part of a batchPlan.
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

// share deals the members to the ranks in turn, as neighbours tend to be alike.
func (plan *batchPlan) share(rank, size int) (s batchShare) {
	turn := -1
	mine := func() bool { turn++; return turn%size == rank }
	for _, group := range plan.shared {
		var members []sharedMember
		for _, m := range group.members {
			if mine() {
				members = append(members, sharedMember{Position: m.position, Scenario: m.changes(group.base)})
			}
		}
		if members != nil {
			s.Groups = append(s.Groups, sharedGroup{group.base, members})
		}
	}
	for _, m := range plan.alone {
		if mine() {
			s.Alone = append(s.Alone, sharedMember{Position: m.position, Problem: m.problem})
		}
	}
	return s
}

func (s batchShare) plan() *batchPlan {
	members := func(shared []sharedMember) (list []*batchMember) {
		for _, m := range shared {
			list = append(list, &batchMember{position: m.Position, scenario: m.Scenario, problem: m.Problem})
		}
		return list
	}
	plan := &batchPlan{alone: members(s.Alone)}
	for _, group := range s.Groups {
		plan.shared = append(plan.shared, &batchGroup{group.Base, members(group.Members)})
	}
	return plan
}

// leadBatch is batchJob.solve on all ranks.
func (r *rank) leadBatch(job *batchJob, ctx context.Context, plan *batchPlan, report memberReport) error {
	o := order{
		Kind: solveMembers, FromBase: job.fromBase, Options: job.options,
		Backend: job.backend, Device: job.device, Threads: job.threads,
	}
	r.give(o)
	hardware := r.hardware(&o)
	for _, m := range plan.members {
		if m.err == nil {
			continue
		}
		if err := report(m, nil, m.err); err != nil {
			return err
		}
	}
	own := comm.Scatter(r.Group, func(rank int) batchShare { return plan.share(rank, r.Size) })
	return r.solveShare(ctx, o, hardware, own, func(e ending) (err error) {
		m := plan.members[e.Position]
		if e.Result == nil {
			return report(m, nil, errors.New(e.Error))
		}
		p := m.problem
		if p == nil {
			if p, err = m.scenario.Apply(plan.shared[0].base); err != nil {
				return report(m, nil, err)
			}
		}
		return report(m, m.solved(p, e.Result), nil)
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
func (r *rank) solveShare(ctx context.Context, o order, hardware partition.Hardware, share batchShare, take func(ending) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	job := batchJob{fromBase: o.FromBase, options: o.Options, backend: o.Backend, device: o.Device, threads: o.Threads}
	job.options.Backend = hardware.Preferred
	endings := make(chan ending, roundEndings)
	var own news
	var solveErr, failure error
	go func() {
		defer close(endings)
		solveErr = job.solve(ctx, share.plan(), func(m *batchMember, done *solved, err error) error {
			if err != nil {
				endings <- ending{Position: m.position, Error: comm.Blame(r.Rank, err).Error()}
			} else {
				endings <- ending{Position: m.position, Result: done.result}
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
