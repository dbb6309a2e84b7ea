//go:build linux

package mpi_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pdlp/pdlp/lp"
)

// wrapped is onRanks with a line of shell that each rank runs first.
func wrapped(tb testing.TB, size int, first string, args ...string) *job {
	shell := []string{"--quiet", "-n", strconv.Itoa(size), "sh", "-c", first + `; exec "$0" "$@"`, program(tb, "pdlp-mpi")}
	return newJob(tb, "mpirun", append(shell, args...)...)
}

// epollWarning is a line that mpirun's own event library may print as ranks end.
var epollWarning = regexp.MustCompile(`(?m)^\[warn\] Epoll .*\n`)

// stoppedWarning is what a solve says when a limit stops it.
var stoppedWarning = regexp.MustCompile(`^warning: furthest from the tolerance .*\n`)

func TestAnErrorEndsAllWithOneMessage(t *testing.T) {
	p := graph(t, 20_000)
	model, damaged, small := saved(t, "m.lpb", p), saved(t, "damaged.lpb", p), saved(t, "m.mps", graph(t, 200))
	data, err := os.ReadFile(damaged)
	must(t, err)
	data[len(data)-50_000] ^= 1
	must(t, os.WriteFile(damaged, data, 0o666))
	const onRank2 = `[ "$OMPI_COMM_WORLD_RANK" = 2 ] && `
	for name, c := range map[string]struct {
		first, want string
		code        int
		args        []string
	}{
		"wrong usage":       {":", "--nonsense", 2, []string{"solve", model, "--nonsense"}},
		"no model":          {":", "no such file", 1, []string{"solve", "absent.mps"}},
		"damaged":           {":", "damaged.lpb: the checksum", 1, []string{"solve", damaged}},
		"not on every host": {"cd " + filepath.Dir(model) + "; " + onRank2 + "cd ..", "rank 2: m.lpb: no such file", 1, []string{"solve", "m.lpb"}},
		"full disk":         {":", "cannot write /dev/full", 1, []string{"solve", model, "--iteration-limit=1", "--solution=/dev/full"}},
		"no GPU":            {onRank2 + "export STANDIN=devices=0", "rank 2: ", 1, []string{"solve", model, "--backend=gpu"}},
		"GPU fails":         {onRank2 + "export STANDIN=fail=700", "rank 2: ", 1, []string{"solve", small, "--backend=gpu"}},
		"GPU fails, batch":  {onRank2 + "export STANDIN=devices=0", "rank 2: ", 1, []string{"batch", small, small, small, "--backend=gpu"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := wrapped(t, 4, c.first, append(c.args, "--quiet")...).expect(t, c.code).stderr.String()
			got = stoppedWarning.ReplaceAllString(epollWarning.ReplaceAllString(got, ""), "")
			if strings.Count(got, "\n") != 1 || !strings.HasPrefix(got, "pdlp: ") || !strings.Contains(got, c.want) {
				t.Errorf("got %q, want one line with %q", got, c.want)
			}
		})
	}
}

// signalled starts a solve that cannot end, and signals a rank once it has saved.
func signalled(t *testing.T, rank int, signal syscall.Signal, checkpoint string, args []string) *job {
	t.Helper()
	folder := t.TempDir()
	j := wrapped(t, 3, `echo $$ > "`+folder+`/$OMPI_COMM_WORLD_RANK"`, slices.Concat(args, []string{"--tol=1e-300"})...)
	must(t, j.Start())
	// The first save may be of the starting point.
	var first os.FileInfo
	for began := time.Now(); ; time.Sleep(5 * time.Millisecond) {
		if info, err := os.Stat(checkpoint); first == nil {
			first = info
		} else if err == nil && !info.ModTime().Equal(first.ModTime()) {
			break
		}
		if time.Since(began) > hang {
			t.Fatal("no checkpoint was saved")
		}
	}
	text, err := os.ReadFile(filepath.Join(folder, strconv.Itoa(rank)))
	must(t, err)
	process, err := strconv.Atoi(strings.TrimSpace(string(text)))
	must(t, err)
	must(t, syscall.Kill(process, signal))
	return j
}

func TestASolveResumesAfterASignal(t *testing.T) {
	for name, c := range map[string]struct {
		model      string
		rank, code int
		signal     syscall.Signal
	}{
		"a rank is killed":           {"m.lpb", 2, 128 + 9, syscall.SIGKILL},
		"the leader is killed":       {"m.lpb", 0, 128 + 9, syscall.SIGKILL},
		"a rank of an MPS is killed": {"m.mps", 1, 128 + 9, syscall.SIGKILL},
		"the leader is interrupted":  {"m.lpb", 0, 4, syscall.SIGINT},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkpoint := filepath.Join(t.TempDir(), "state")
			args := []string{"solve", saved(t, c.model, graph(t, 3000)), "--backend=cpu", "--json", "--checkpoint", checkpoint, "--checkpoint-every=1ms"}
			signalled(t, c.rank, c.signal, checkpoint, args).expect(t, c.code)
			if s := wrapped(t, 3, ":", args...).expect(t, 0).summary(t); s.Status != lp.Optimal || s.ResumedFrom == 0 {
				t.Errorf("the second run gave %+v", s)
			}
		})
	}
}
