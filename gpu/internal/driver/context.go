//go:build cuda

package driver

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"gorgonia.org/cu"
)

// ErrClosed is the failure of a Context after Close.
var ErrClosed = errors.New("the CUDA context is closed")

// Context is one stream on a device, with everything made for it. All Contexts
// on a device share its primary CUDA context, so their kernels can overlap.
//
// One goroutine at a time may use a Context. Every method but Close, and every
// method of what the Context makes, must be called within Do.
type Context struct {
	Device Device

	handle  cu.Device
	primary cu.CUContext
	stream  cu.Stream
	current bool // within Do
	closed  bool

	allocations map[Ptr]struct{}
	pinned      [][]byte
	modules     []cu.Module
	graphs      map[*Graph]struct{}
}

// Open loads the driver and opens a Context on a device, counted from 0.
func Open(ordinal int) (*Context, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	version, count, err := start()
	if err != nil {
		return nil, err
	}
	if ordinal < 0 || ordinal >= count {
		return nil, fmt.Errorf("no CUDA device %d: the driver finds %d, numbered from 0", ordinal, count)
	}
	c := &Context{allocations: map[Ptr]struct{}{}, graphs: map[*Graph]struct{}{}}
	if c.handle, err = cu.GetDevice(ordinal); err != nil {
		return nil, named("cuDeviceGet", err)
	}
	if c.Device, err = describe(c.handle); err != nil {
		return nil, err
	}
	c.Device.DriverVersion = version
	if c.primary, err = c.handle.RetainPrimaryCtx(); err != nil {
		return nil, named("cuDevicePrimaryCtxRetain", err)
	}
	if err := c.Do(c.makeStream); err != nil {
		return nil, cmp.Or(err, c.Close())
	}
	return c, nil
}

// makeStream makes a stream that ignores the default stream, whose use by other
// code in the process would otherwise break a capture.
func (c *Context) makeStream() error {
	stream, err := cu.MakeStream(cu.NonBlocking)
	if err == nil {
		c.stream = stream
	}
	return named("cuStreamCreate", err)
}

// Do calls f with the goroutine locked to its thread and the CUDA context
// current there. Calls may nest.
func (c *Context) Do(f func() error) (err error) {
	if c.closed {
		return ErrClosed
	}
	if c.current {
		return f()
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cu.PushCurrentCtx(c.primary); err != nil {
		return named("cuCtxPushCurrent", err)
	}
	c.current = true
	defer func() {
		c.current = false
		_, popped := cu.PopCurrentCtx()
		err = cmp.Or(err, named("cuCtxPopCurrent", popped))
	}()
	return f()
}

// Sync waits for the queued work.
func (c *Context) Sync() error {
	return named("cuStreamSynchronize", c.stream.Synchronize())
}

// Close frees everything made through c. It goes on past failures, and returns
// the first. Further calls do nothing.
func (c *Context) Close() error {
	if c.closed {
		return nil
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	entered := false
	err := c.Do(func() error { entered = true; return c.freeAll() })
	if !entered {
		// Otherwise the memory would stay in use while anyone holds the context.
		err = cmp.Or(err, c.Do(c.freeAll))
	}
	c.closed = true
	return cmp.Or(err, named("cuDevicePrimaryCtxRelease", c.handle.ReleasePrimaryCtx()))
}

func (c *Context) freeAll() error {
	if c.stream == cu.NoStream {
		return nil
	}
	err := c.Sync()
	for g := range c.graphs {
		err = cmp.Or(err, g.Destroy())
	}
	for p := range c.allocations {
		err = cmp.Or(err, c.Free(p))
	}
	for _, b := range c.pinned {
		err = cmp.Or(err, named("cuMemFreeHost", cu.MemFreeHost(address(b))))
	}
	for _, m := range c.modules {
		err = cmp.Or(err, named("cuModuleUnload", m.Unload()))
	}
	return cmp.Or(err, named("cuStreamDestroy", c.stream.Destroy()))
}
