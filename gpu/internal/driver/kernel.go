//go:build cuda

package driver

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"unsafe"

	"gorgonia.org/cu"
)

// compilerLogBytes is the room for the driver's complaints about PTX.
const compilerLogBytes = 1024

// Module is PTX that the driver has compiled. It lasts until Close.
type Module struct {
	handle cu.Module
	ptx    string
}

// Kernel is an entry of a Module.
type Kernel struct {
	handle     cu.Function
	name       string
	parameters int
}

// Arg is an argument of a kernel. gorgonia.org/cu passes 8 bytes for each.
type Arg uint64

// Arg returns p as a pointer argument.
func (p Ptr) Arg() Arg { return Arg(p) }

// Int returns a long long argument.
func Int(v int64) Arg { return Arg(v) }

// Float returns a double argument.
func Float(v float64) Arg { return Arg(math.Float64bits(v)) }

// LoadModule compiles PTX for the device.
func (c *Context) LoadModule(ptx string) (*Module, error) {
	// gorgonia.org/cu hands over the log's address as an integer, so nothing else
	// keeps the log alive and in place.
	log := make([]byte, compilerLogBytes)
	var pinner runtime.Pinner
	pinner.Pin(&log[0])
	defer pinner.Unpin()

	handle, err := cu.LoadDataEx(ptx, &cu.JITErrorLogBuffer{Buffer: log})
	if err = named("cuModuleLoadDataEx", err); err != nil {
		text, _, _ := strings.Cut(string(log), "\x00")
		if e := (*Error)(nil); text != "" && errors.As(err, &e) {
			e.Detail += ": " + strings.Join(strings.Fields(text), " ")
		}
		return nil, err
	}
	c.modules = append(c.modules, handle)
	return &Module{handle, ptx}, nil
}

// Kernel finds a kernel by name.
func (m *Module) Kernel(name string) (*Kernel, error) {
	handle, err := m.handle.Function(name)
	if err != nil {
		return nil, fmt.Errorf("kernel %s: %w", name, named("cuModuleGetFunction", err))
	}
	_, rest, _ := strings.Cut(m.ptx, ".entry "+name+"(")
	parameters, _, _ := strings.Cut(rest, ")")
	return &Kernel{handle, name, strings.Count(parameters, ".param")}, nil
}

// BlocksPerMultiprocessor returns how many blocks of a size can be resident.
func (k *Kernel) BlocksPerMultiprocessor(threads int) (int, error) {
	blocks, err := k.handle.MaxActiveBlocksPerMultiProcessor(threads, 0)
	return blocks, named("cuOccupancyMaxActiveBlocksPerMultiprocessor", err)
}

// Launch queues a kernel on a row of blocks.
func (c *Context) Launch(k *Kernel, blocks, threads int, args ...Arg) error {
	// The driver cannot count arguments: it would read past the last.
	if len(args) != k.parameters {
		return fmt.Errorf("kernel %s takes %d arguments, not %d", k.name, k.parameters, len(args))
	}
	// gorgonia.org/cu would wrap a size that does not fit.
	if uint64(blocks|threads) > math.MaxInt32 {
		return fmt.Errorf("kernel %s: %d blocks of %d threads are out of range", k.name, blocks, threads)
	}
	pointers := make([]unsafe.Pointer, len(args))
	for i := range args {
		pointers[i] = unsafe.Pointer(&args[i])
	}
	err := k.handle.Launch(blocks, 1, 1, threads, 1, 1, 0, c.stream, pointers)
	if err != nil {
		return fmt.Errorf("kernel %s: %w", k.name, named("cuLaunchKernel", err))
	}
	return nil
}
