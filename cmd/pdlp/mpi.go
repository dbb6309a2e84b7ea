//go:build mpi

package main

import (
	"context"
	"fmt"
	"io"

	"github.com/pdlp/pdlp/internal/app/ranks"
	"github.com/pdlp/pdlp/internal/distributed/mpi"
)

func init() {
	launch, supervised = runOnRanks, false // MPI's launcher must see the rank itself.
	heapSlack /= 8                         // A host runs several ranks.
}

// runOnRanks runs the program on the leader. The other ranks print nothing, and
// wait for an order from it.
func runOnRanks(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	world, err := mpi.Start()
	if err != nil {
		fmt.Fprintln(stderr, "pdlp:", err)
		return int(exitFailed)
	}
	r := ranks.New(world)
	if !r.Leads() {
		world.Finish(r.Follow())
		return int(exitOK)
	}
	defer world.Finish(nil)
	runSolve, runBatch = r.LeadSolve, r.LeadBatch
	return run(ctx, args, stdout, stderr)
}
