package main

import (
	"fmt"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/lp"
)

// exitCode is an error that ends the program without a message. Any other error
// is printed, and gives exitUsage if it is a usageError, else exitFailed.
type exitCode int

const (
	exitOK        exitCode = 0
	exitFailed    exitCode = 1
	exitUsage     exitCode = 2
	exitNoOptimum exitCode = 3
	exitStopped   exitCode = 4
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func exitFor(status lp.Status) exitCode {
	switch status {
	case lp.Optimal:
		return exitOK
	case lp.Infeasible, lp.Unbounded, lp.InfeasibleOrUnbounded:
		return exitNoOptimum
	}
	return exitStopped
}

// exitAfter prints each failure that is not nil, and returns code if all are.
// Errors that were joined get a line each.
func exitAfter(con *console.Console, code exitCode, failures ...error) exitCode {
	for _, err := range failures {
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			code = exitAfter(con, code, joined.Unwrap()...)
		} else if err != nil {
			con.Message("pdlp: " + err.Error())
			code = exitFailed
		}
	}
	return code
}
