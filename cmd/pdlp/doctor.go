package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/internal/safetext"
)

func doctorCommand() *cli.Command {
	return &cli.Command{
		Name:  "doctor",
		Usage: "List the CPU and the GPUs, test each GPU and measure its speed",
		Description: `Runs every GPU operation beside the CPU's, then times iterations on two generated
models that are larger than the GPU's cache. Exits with 1 if a GPU fails or
disagrees, or if the one that --device names is absent.`,
		Flags:  []cli.Flag{countFlag("device", "Test only GPU number `N`", "every GPU", 0)},
		Action: diagnose,
	}
}

func diagnose(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	d := doctor{con: newConsole(c)}
	defer d.con.Close()
	d.say("CPU: %s/%s, %s, %s", runtime.GOOS, runtime.GOARCH, human.Counted(runtime.GOMAXPROCS(0), "thread"), cpu.InstructionSet())

	first, end := flagValue[int](c, "device"), 0
	if c.IsSet("device") {
		end = first + 1
	} else if count, err := gpu.Count(); err != nil {
		d.say("GPU: none: %v", err)
	} else {
		end = count
	}
	var failures []error
	for ordinal := first; ordinal < end && c.Err() == nil; ordinal++ {
		if err := gpu.Inspect(ordinal, func(h gpu.Hardware) error { return d.examine(c.Context, ordinal, h) }); err != nil {
			failures = append(failures, fmt.Errorf("GPU %d: %w", ordinal, err))
		}
	}
	if err := c.Err(); err != nil {
		return err
	}
	return exitAfter(d.con, exitOK, append(failures, d.err)...)
}

// doctor writes findings as they come.
type doctor struct {
	con *console.Console
	err error // the first failure to write
}

func (d *doctor) say(format string, args ...any) {
	if d.err == nil {
		d.err = d.con.Result(safetext.Line(fmt.Sprintf(format, args...)) + "\n")
	}
}

func (d *doctor) examine(ctx context.Context, device int, h gpu.Hardware) error {
	d.say("GPU %d: %s, compute capability %d.%d, %.1f GiB, driver for CUDA %d.%d",
		device, h.Name, h.Major, h.Minor, float64(h.Memory)/(1<<30), h.Driver/1000, h.Driver%1000/10)
	differences, err := compare.Devices(ctx, cpu.New(0), gpu.New(device), compare.Quick()...)
	if err != nil {
		return err
	}
	if err := d.judge(differences); err != nil {
		return err
	}
	return d.measure(ctx, device, h)
}

func (d *doctor) judge(differences []compare.Difference) error {
	d.say("  %-20s %-9s %s", "Operation", "With CPU", "Largest relative difference")
	var wrong []string
	for _, difference := range differences {
		if difference.Agrees() {
			d.say("  %-20s %-9s %.1e", difference.Operation, "agrees", difference.Size)
			continue
		}
		d.say("  %-20s %-9s %.1e in %s", difference.Operation, "DIFFERS", difference.Size, difference.Where)
		wrong = append(wrong, difference.Operation)
	}
	if len(wrong) > 0 {
		return fmt.Errorf("results differ from the CPU's in %s; solve with --backend cpu", strings.Join(wrong, ", "))
	}
	return nil
}

func (d *doctor) measure(ctx context.Context, device int, h gpu.Hardware) error {
	// With a node for each 24 bytes of cache, an iteration overflows it four times.
	nodes := max(int(h.L2Bytes/24), 1000)
	return gpu.Measure(ctx, device, nodes, func(speed gpu.Speed) {
		rate := float64(speed.Bytes) / speed.Seconds
		share := "the driver does not tell the peak"
		if h.Bandwidth > 0 {
			share = fmt.Sprintf("%.0f%% of the peak %.0f GB/s", 100*rate/h.Bandwidth, h.Bandwidth/1e9)
		}
		d.say("  %s, %s: an iteration moves %.1f MB in %.0f µs: %.1f GB/s, %s", speed.Model,
			human.Counted(speed.Nonzeros, "nonzero"), float64(speed.Bytes)/1e6, speed.Seconds*1e6, rate/1e9, share)
	})
}
