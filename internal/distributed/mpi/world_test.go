//go:build mpi && linux

package mpi_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/mpi"
)

// Each case is what two ranks do. It runs in this test's own program, under mpirun.
var faults = map[string]struct {
	sent, due int
	want      string
}{
	"short":      {4, 8, "rank 1 sent 4 bytes where 8 were due"},
	"long":       {8, 4, "truncated"},
	"long, huge": {8 << 20, 4 << 20, "truncated"},
	// A message this large is not sent until its receiver takes it.
	"never taken": {8 << 20, 0, "the leader has finished"},
}

func TestAFaultyMessageIsAnErrorAndAllEnd(t *testing.T) {
	if name := os.Getenv("PDLP_MPI_FAULT"); name != "" {
		commitFault(t, faults[name].sent, faults[name].due)
		return
	}
	program(t, "pdlp-mpi")
	for name, c := range faults {
		t.Run(name, func(t *testing.T) {
			j := newJob(t, "mpirun", "--quiet", "-n", "2", os.Args[0], "-test.run=^TestAFaultyMessage")
			j.Env = append(j.Env, "PDLP_MPI_FAULT="+name)
			if got := j.expect(t, 0).stdout.String(); !strings.Contains(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func commitFault(t *testing.T, sent, due int) {
	world, err := mpi.Start()
	must(t, err)
	if world.Rank() == comm.Leader {
		err = world.Exchange(nil, []comm.Message{{Peer: 1, Data: make([]byte, due)}})
	} else {
		err = world.Exchange([]comm.Message{{Peer: comm.Leader, Data: make([]byte, sent)}}, nil)
	}
	fmt.Println(err)
	world.Finish(err)
}
