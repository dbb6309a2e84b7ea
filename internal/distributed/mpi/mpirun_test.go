//go:build linux

package mpi_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// thisMachineOnly keeps Open MPI to shared memory and loopback, and lets it run as
// root with more ranks than cores.
var thisMachineOnly = []string{
	"OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader", "OMPI_MCA_btl_vader_single_copy_mechanism=none",
	"OMPI_MCA_osc=sm", "OMPI_MCA_plm=isolated", "OMPI_MCA_oob_tcp_if_include=lo",
	"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
	"OMPI_MCA_rmaps_base_oversubscribe=1", "OMPI_MCA_hwloc_base_binding_policy=none",
}

// hang is how long a job may take before it counts as hung.
const hang = 5 * time.Minute

func program(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("PDLP_MPI_PROGRAMS")
	if folder == "" {
		tb.Skip("`make test-mpi` builds the programs that this test runs")
	}
	return filepath.Join(folder, name)
}

// job is a run of a program.
type job struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func newJob(tb testing.TB, name string, args ...string) *job {
	ctx, cancel := context.WithTimeout(tb.Context(), hang)
	tb.Cleanup(cancel)
	j := &job{Cmd: exec.CommandContext(ctx, name, args...)}
	// Jobs that start together would race to make one session folder.
	j.Env = append(append(os.Environ(), thisMachineOnly...), "OMPI_MCA_orte_tmpdir_base="+tb.TempDir())
	j.Stdout, j.Stderr = &j.stdout, &j.stderr
	j.Cancel = func() error { return j.Process.Signal(syscall.SIGTERM) }
	return j
}

// onRanks is pdlp-mpi on some ranks, or with none the plain program. It takes the CPU
// unless args name a backend.
func onRanks(tb testing.TB, size int, command string, args ...string) *job {
	args = append([]string{command, "--backend=cpu"}, args...)
	if size == 0 {
		return newJob(tb, program(tb, "pdlp"), args...)
	}
	return newJob(tb, "mpirun", append([]string{"--quiet", "-n", strconv.Itoa(size), program(tb, "pdlp-mpi")}, args...)...)
}

// expect runs the job, or waits for it, and demands an exit code.
func (j *job) expect(tb testing.TB, code int) *job {
	tb.Helper()
	if j.Process == nil {
		must(tb, j.Start())
	}
	if err := j.Wait(); j.ProcessState.ExitCode() != code {
		tb.Fatalf("%v: %v, want exit code %d\n%s%s", j.Args, err, code, &j.stdout, &j.stderr)
	}
	return j
}

type summary struct {
	Scenario, Error, Backend, Hardware string
	Status                             lp.Status
	Objective                          float64
	ResumedFrom                        int `json:"resumed_from"`
	Iterations                         int
	Seconds                            struct{ Iterate float64 }
}

// summary fails unless the output is exactly one object.
func (j *job) summary(tb testing.TB) (s summary) {
	tb.Helper()
	must(tb, json.Unmarshal(j.stdout.Bytes(), &s))
	return s
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func saved(tb testing.TB, name string, p *lp.Problem) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	_, err := lpfile.WriteFile(tb.Context(), path, p)
	must(tb, err)
	return path
}

func graph(tb testing.TB, nodes int) *lp.Problem {
	tb.Helper()
	p, err := pagerank.New(nodes, pagerank.DefaultDamping, 1)
	must(tb, err)
	return p
}
