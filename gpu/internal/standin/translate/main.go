// Translate turns PTX into C++ for the stand-in driver, an instruction at a time.
// It knows the instructions that the kernels use; any other is an error.
//
// Usage:
//
//	translate MODULE.ptx RESOURCES > MODULE.cc
//
// RESOURCES is what `ptxas --verbose` printed for the module.
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "translate:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return fmt.Errorf("got %d arguments, want MODULE.ptx and RESOURCES", len(args))
	}
	ptx, err := os.ReadFile(args[0])
	if err != nil {
		return err
	}
	resources, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	source, err := translate(filepath.Base(args[0]), string(ptx), string(resources))
	if err != nil {
		return err
	}
	_, err = os.Stdout.WriteString(source)
	return err
}
