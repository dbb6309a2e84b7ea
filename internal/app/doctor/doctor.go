package doctor

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

// EveryGPU stands for all devices in Examine.
const EveryGPU = -1

// doctor tells each finding, as a line for people, when it is made.
type doctor struct{ tell func(line string) }

func (d doctor) say(format string, args ...any) { d.tell(fmt.Sprintf(format, args...)) }

// Examine returns its findings, and the failure of each GPU that has one.
func Examine(ctx context.Context, device int, tell func(line string)) (r Report, failures []error) {
	d := doctor{tell}
	r.CPU, r.GPUs = CPU{runtime.GOOS + "/" + runtime.GOARCH, runtime.GOMAXPROCS(0), cpu.InstructionSet()}, []*GPU{}
	d.say("CPU: %s, %s, %s", r.CPU.System, human.Counted(r.CPU.Threads, "thread"), r.CPU.Instructions)

	first, end := device, device+1
	if device == EveryGPU {
		count, err := gpu.Count()
		if first, end = 0, count; err != nil {
			r.NoGPU = err.Error()
			d.say("GPU: none: %v", err)
		}
	}
	for ordinal := first; ordinal < end && ctx.Err() == nil; ordinal++ {
		g := &GPU{Device: ordinal}
		if err := d.examine(ctx, g); err != nil {
			g.Error, failures = err.Error(), append(failures, fmt.Errorf("GPU %d: %w", ordinal, err))
		}
		r.GPUs = append(r.GPUs, g)
	}
	return r, failures
}

func (d doctor) examine(ctx context.Context, g *GPU) error {
	began := time.Now()
	return gpu.Inspect(g.Device, func(h gpu.Hardware) error {
		d.describe(g, h, time.Since(began))
		differences, err := compare.Devices(ctx, cpu.New(0), gpu.New(g.Device), compare.Quick()...)
		if err != nil {
			return err
		}
		if err := d.judge(g, differences); err != nil {
			return err
		}
		// With a node for each 24 bytes of cache, an iteration overflows it four times.
		nodes := max(int(h.L2Bytes/24), 1000)
		if err := gpu.Measure(ctx, g.Device, nodes, func(speed gpu.Speed) { d.noteSpeed(g, speed) }); err != nil {
			return err
		}
		return d.solve(ctx, g, nodes)
	})
}

func (d doctor) describe(g *GPU, h gpu.Hardware, start time.Duration) {
	g.Hardware = &Hardware{
		Name: h.Name, ComputeCapability: fmt.Sprint(h.Major, ".", h.Minor), CUDA: fmt.Sprint(h.Driver/1000, ".", h.Driver%1000/10),
		Multiprocessors: h.Multiprocessors, MemoryBytes: h.Memory, L2Bytes: h.L2Bytes, PeakRate: h.Bandwidth, StartSeconds: start.Seconds(),
	}
	d.say("GPU %d: %s, compute capability %s, %s, %.1f GiB, driver for CUDA %s", g.Device, g.Name, g.ComputeCapability,
		human.Counted(g.Multiprocessors, "multiprocessor"), float64(h.Memory)/(1<<30), g.CUDA)
	d.say("  Making a context and loading the kernels took %s", human.Time(start))
}

func (d doctor) judge(g *GPU, differences []compare.Difference) error {
	const row = "  %-26s %-9s %s"
	d.say(row, "Operation", "With CPU", "Largest relative difference")
	var wrong []string
	for _, difference := range differences {
		op := Operation{Name: difference.Operation, Agrees: difference.Agrees(), Difference: summary.Finite(difference.Size)}
		if size := fmt.Sprintf("%.1e", difference.Size); op.Agrees {
			d.say(row, op.Name, "agrees", size)
		} else {
			op.Where, wrong = difference.Where, append(wrong, op.Name)
			d.say(row, op.Name, "DIFFERS", size+" in "+op.Where)
		}
		g.Operations = append(g.Operations, op)
	}
	if len(wrong) > 0 {
		return fmt.Errorf("results differ from the CPU's in %s; solve with --backend cpu", strings.Join(wrong, ", "))
	}
	return nil
}

func (d doctor) noteSpeed(g *GPU, speed gpu.Speed) {
	g.Iterations = append(g.Iterations, Iteration(speed))
	rate, share := float64(speed.Bytes)/speed.Seconds, "the driver does not tell the peak"
	if g.PeakRate > 0 {
		share = fmt.Sprintf("%.0f%% of the peak %.0f GB/s", 100*rate/g.PeakRate, g.PeakRate/1e9)
	}
	d.say("  %s, %s: an iteration moves %.1f MB in %.0f µs: %.1f GB/s, %s", speed.Model,
		human.Counted(speed.Nonzeros, "nonzero"), float64(speed.Bytes)/1e6, speed.Seconds*1e6, rate/1e9, share)
}

// solveIterations is many times what the model needs, so that a fault ends the solve.
const solveIterations = 5000

// solve solves one model from end to end on the GPU, and then on the CPU.
func (d doctor) solve(ctx context.Context, g *GPU, nodes int) error {
	p, err := pagerank.New(nodes, 0.85, 1)
	if err != nil {
		return err
	}
	const row = "    %-8s %-16s %10s %9s %9s %9s %9s %9s"
	d.say("  A whole solve of PageRank, %s:", human.Counted(p.A.Nonzeros(), "nonzero"))
	d.say(row, "Backend", "Status", "Iterations", "Presolve", "Set-up", "Iterate", "Crossover", "Total")
	for _, backend := range []pdlp.Backend{gpu.New(g.Device), cpu.New(0)} {
		r, err := pdlp.Solve(ctx, p, pdlp.Options{Backend: backend, IterationLimit: solveIterations})
		if err != nil {
			return err
		}
		t := r.Times
		g.Solves = append(g.Solves, Solve{
			Backend: r.Backend, Model: "PageRank", Nonzeros: p.A.Nonzeros(), Status: string(r.Status), Iterations: r.Iterations,
			Seconds: Phases{t.Presolve.Seconds(), t.Setup.Seconds(), t.Iterate.Seconds(), t.Crossover.Seconds(), t.Total.Seconds()},
		})
		d.say(row, r.Backend, r.Status, human.Grouped(r.Iterations),
			human.Time(t.Presolve), human.Time(t.Setup), human.Time(t.Iterate), human.Time(t.Crossover), human.Time(t.Total))
		if r.Status != lp.Optimal {
			return fmt.Errorf("a solve on the %s ends %s, not optimal", r.Backend, r.Status)
		}
	}
	return nil
}
