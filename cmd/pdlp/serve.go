package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/pdlp/pdlp/internal/app/serve"
)

// serveArgument is how the Python package starts its child process.
const serveArgument = "__serve"

// servePython returns the exit code. Ctrl-C reaches every process of the terminal:
// at most it stops the solve under way, and leaves the server ready for the next.
func servePython() int {
	signal.Ignore(syscall.SIGPIPE)
	interrupts := make(chan os.Signal, 1)
	if !signal.Ignored(os.Interrupt) {
		signal.Notify(interrupts, os.Interrupt)
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	if err := serve.Run(ctx, os.Stdin, os.Stdout, interrupts, version); err != nil {
		fmt.Fprintln(os.Stderr, "pdlp:", err)
		return int(exitFailed)
	}
	return int(exitOK)
}
