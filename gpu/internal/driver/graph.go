//go:build cuda

package driver

// #include <cuda.h>
import "C"

import (
	"cmp"
	"unsafe"
)

// Graph is recorded work, which one call queues. It keeps the kernels'
// arguments and the copies' addresses, but reads memory anew each time.
type Graph struct {
	context *Context
	handle  C.CUgraphExec
}

// Capture returns the work that record queues, without running it. Record may
// not allocate, free or wait.
func (c *Context) Capture(record func() error) (*Graph, error) {
	// The default mode would forbid other threads to allocate meanwhile.
	begun := C.cuStreamBeginCapture(c.rawStream(), C.CU_STREAM_CAPTURE_MODE_THREAD_LOCAL)
	if err := call("cuStreamBeginCapture", begun); err != nil {
		return nil, err
	}
	err := record()
	var recorded C.CUgraph
	if ended := call("cuStreamEndCapture", C.cuStreamEndCapture(c.rawStream(), &recorded)); ended != nil {
		return nil, cmp.Or(err, ended)
	}
	g := &Graph{context: c}
	if err == nil {
		var handle C.CUgraphExec
		if err = call("cuGraphInstantiate", C.cuGraphInstantiate(&handle, recorded, 0)); err == nil {
			g.handle = handle
			c.graphs[g] = struct{}{}
		}
	}
	if err = cmp.Or(err, call("cuGraphDestroy", C.cuGraphDestroy(recorded))); err != nil {
		return nil, cmp.Or(err, g.Destroy())
	}
	return g, nil
}

// Launch queues the graph.
func (g *Graph) Launch() error {
	return call("cuGraphLaunch", C.cuGraphLaunch(g.handle, g.context.rawStream()))
}

// Destroy frees the graph once its queued launches end. Further calls do
// nothing.
func (g *Graph) Destroy() error {
	if g.handle == nil {
		return nil
	}
	handle := g.handle
	g.handle = nil
	delete(g.context.graphs, g)
	return call("cuGraphExecDestroy", C.cuGraphExecDestroy(handle))
}

func (c *Context) rawStream() C.CUstream { return C.CUstream(unsafe.Pointer(c.stream.C())) }
