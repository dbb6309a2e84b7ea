package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/pdlp/pdlp/internal/app/memory"
)

// stderrVariable tells a supervised program which descriptor is the user's standard
// error. Its own then carries only what Go's runtime prints.
const stderrVariable = "PDLP_SUPERVISED_STDERR"

// supervise runs the program as a child and exits with its code, if ulimit bounds
// its memory. An allocation that fails is fatal in Go, so only another process can
// put one line in the place of the trace. Otherwise it returns.
func supervise() {
	if descriptor, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		os.Stderr = os.NewFile(uintptr(descriptor), "/dev/stderr")
		return
	}
	limits := memory.OfProcess()
	if len(limits) == 0 {
		return
	}
	runtime.LockOSThread() // The child ends with the thread that started it.
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	child, trace, err := startChild()
	if err != nil { // The work can still be done, unsupervised.
		signal.Stop(signals)
		return
	}
	go func() {
		for s := range signals {
			_ = child.Process.Signal(s) // It may have ended.
		}
	}()
	_ = child.Wait() // Its state tells.

	if held, exhausted := heldIn(trace.String()); exhausted {
		limit := slices.MinFunc(limits, func(a, b memory.Limit) int { return cmp.Compare(a.Room, b.Room) })
		fmt.Fprintf(os.Stderr, "pdlp: not enough memory: the work needs more than the %s that it could get under %s of %s\n",
			memory.Text(cmp.Or(held, limit.Room)), limit.Name, memory.Text(limit.Bytes))
		os.Exit(int(exitFailed))
	}
	_, _ = trace.WriteTo(os.Stderr)
	if status, _ := child.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		os.Exit(128 + int(status.Signal()))
	}
	os.Exit(child.ProcessState.ExitCode())
}

func startChild() (*exec.Cmd, *bytes.Buffer, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	stderr, err := syscall.Dup(syscall.Stderr) // which the child inherits
	if err != nil {
		return nil, nil, err
	}
	var trace bytes.Buffer
	child := &exec.Cmd{
		Path: program, Args: os.Args, Env: append(os.Environ(), fmt.Sprint(stderrVariable, "=", stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &trace, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	return child, &trace, child.Start()
}

// heldIn reports whether a trace tells of too little memory, and how much the
// runtime then held, if it says so.
func heldIn(trace string) (held int64, exhausted bool) {
	if !regexp.MustCompile(`(?m)^(fatal error: .*(out of memory|cannot allocate memory|failed to reserve)|runtime/cgo: (pthread_create failed|out of memory))`).MatchString(trace) {
		return 0, false
	}
	var block int64
	if _, rest, found := strings.Cut(trace, "cannot allocate "); found {
		_, _ = fmt.Sscanf(rest, "%d-byte block (%d in use)", &block, &held) // It stays 0 otherwise.
	}
	return held, true
}
