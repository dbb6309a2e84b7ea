//go:build linux

package mpi_test

import (
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"
)

// With PDLP_PEAKS set to a folder, the test binary runs its arguments and leaves
// their peak memory there, in KiB. A child's peak starts at its parent's, so that
// takes a small parent.
func TestMain(m *testing.M) {
	folder := os.Getenv("PDLP_PEAKS")
	if folder == "" {
		m.Run()
		return
	}
	child := exec.Command(os.Args[1], os.Args[2:]...)
	child.Stderr = os.Stderr
	err := child.Run()
	if err == nil {
		peak := fmt.Append(nil, child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		err = os.WriteFile(filepath.Join(folder, strconv.Itoa(os.Getpid())), peak, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// peaks runs a job, whose program is this argument, and returns the peak of each process.
func peaks(b *testing.B, j *job, programAt int) (mebibytes []float64) {
	self, err := os.Executable()
	must(b, err)
	folder := b.TempDir()
	j.Args, j.Env = slices.Insert(j.Args, programAt, self), append(j.Env, "PDLP_PEAKS="+folder)
	if programAt == 0 {
		j.Path = self
	}
	j.expect(b, 0)
	files, err := os.ReadDir(folder)
	must(b, err)
	for _, file := range files {
		text, _ := os.ReadFile(filepath.Join(folder, file.Name()))
		peak, err := strconv.ParseFloat(string(text), 64)
		must(b, err)
		mebibytes = append(mebibytes, peak/1024)
	}
	return mebibytes
}

// The figures are those of the worst run, which must stay within 45%.
func BenchmarkMemoryOfFourRanksBesideOneProcess(b *testing.B) {
	args := []string{saved(b, "m.lpb", graph(b, 1_000_000)), "--solution", filepath.Join(b.TempDir(), "a.sol")}
	single, largest := math.Inf(1), 0.0
	for b.Loop() {
		single = min(single, peaks(b, onRanks(b, 0, "solve", args...), 0)[0])
		spread := onRanks(b, 4, "solve", args...)
		each := peaks(b, spread, slices.Index(spread.Args, "solve")-1)
		if len(each) != 4 {
			b.Fatalf("got the peaks of %d ranks", len(each))
		}
		largest = max(largest, slices.Max(each))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(single, "MiB-process")
	b.ReportMetric(largest, "MiB-rank")
	b.ReportMetric(100*largest/single, "percent")
	if largest > 0.45*single {
		b.Errorf("a rank takes %.0f MiB, and one process %.0f MiB", largest, single)
	}
}

// The two take turns, and the ratios are of their median times.
func BenchmarkTwoRanksBesideTwoThreads(b *testing.B) {
	model := saved(b, "m.lpb", graph(b, 1_000_000))
	var whole, iterating [2][]float64
	for b.Loop() {
		for k, j := range []*job{onRanks(b, 2, "solve", model, "--json", "--threads=1"), onRanks(b, 0, "solve", model, "--json", "--threads=2")} {
			began := time.Now()
			j.expect(b, 0)
			whole[k], iterating[k] = append(whole[k], time.Since(began).Seconds()), append(iterating[k], j.summary(b).Seconds.Iterate)
		}
	}
	median := func(v []float64) float64 { return slices.Sorted(slices.Values(v))[len(v)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(whole[0]), "s-ranks")
	b.ReportMetric(median(whole[1]), "s-threads")
	b.ReportMetric(median(whole[0])/median(whole[1]), "ratio")
	b.ReportMetric(median(iterating[0])/median(iterating[1]), "ratio-iterating")
}
