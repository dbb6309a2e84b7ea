//go:build cuda

package driver

// #include <cuda.h>
import "C"

import (
	"errors"
	"runtime"
	"unsafe"

	"gorgonia.org/cu"
)

// Ptr is an address in device memory.
type Ptr uintptr

// FreeMemory returns the number of bytes free on the device.
func (c *Context) FreeMemory() (int64, error) {
	free, _, err := cu.MemInfo()
	return free, named("cuMemGetInfo", err)
}

// Alloc returns uninitialised device memory, or Ptr 0 for 0 bytes.
func (c *Context) Alloc(bytes int64) (Ptr, error) {
	if bytes == 0 {
		return 0, nil
	}
	p, err := cu.MemAlloc(bytes)
	if err != nil {
		return 0, named("cuMemAlloc", err)
	}
	c.allocations[Ptr(p)] = struct{}{}
	return Ptr(p), nil
}

// Free frees a result of Alloc, which no queued work may still use.
func (c *Context) Free(p Ptr) error {
	if p == 0 {
		return nil
	}
	delete(c.allocations, p)
	return named("cuMemFree", cu.MemFree(cu.DevicePtr(p)))
}

// AllocPinned returns uninitialised page-locked host memory, valid until Close.
func (c *Context) AllocPinned(bytes int) ([]byte, error) {
	if bytes == 0 {
		return nil, nil
	}
	var p unsafe.Pointer
	if err := call("cuMemAllocHost", C.cuMemAllocHost(&p, C.size_t(bytes))); err != nil {
		return nil, err
	}
	b := unsafe.Slice((*byte)(p), bytes)
	c.pinned = append(c.pinned, b)
	return b, nil
}

// Upload copies to the device after the queued work, and waits.
func (c *Context) Upload(dst Ptr, src []byte) error {
	return c.copyAndWait(src, func() error { return c.toDevice(dst, src) })
}

// Download copies from the device after the queued work, and waits.
func (c *Context) Download(dst []byte, src Ptr) error {
	return c.copyAndWait(dst, func() error { return c.toHost(dst, src) })
}

// copyAndWait lends Go memory to the driver until a copy has ended. The
// driver's own synchronous copies would not wait for a non-blocking stream.
func (c *Context) copyAndWait(host []byte, queue func() error) error {
	if len(host) == 0 {
		return nil
	}
	var pinner runtime.Pinner
	pinner.Pin(&host[0])
	defer pinner.Unpin()
	if err := queue(); err != nil {
		return err
	}
	return c.Sync()
}

// UploadAsync queues a copy from part of a result of AllocPinned, which may be
// read at any time until the next Sync.
func (c *Context) UploadAsync(dst Ptr, pinned []byte) error {
	return c.queueCopy(pinned, func() error { return c.toDevice(dst, pinned) })
}

// DownloadAsync queues a copy to part of a result of AllocPinned, which is
// valid after the next Sync.
func (c *Context) DownloadAsync(pinned []byte, src Ptr) error {
	return c.queueCopy(pinned, func() error { return c.toHost(pinned, src) })
}

// queueCopy keeps Go memory from a copy that outlasts the call.
func (c *Context) queueCopy(host []byte, queue func() error) error {
	if len(host) == 0 {
		return nil
	}
	for _, b := range c.pinned {
		if Address(host)-Address(b) < uintptr(len(b)) {
			return queue()
		}
	}
	return errors.New("an asynchronous copy needs memory from AllocPinned")
}

func (c *Context) toDevice(dst Ptr, src []byte) error {
	return named("cuMemcpyHtoDAsync", cu.MemcpyHtoDAsync(cu.DevicePtr(dst), address(src), int64(len(src)), c.stream))
}

func (c *Context) toHost(dst []byte, src Ptr) error {
	return named("cuMemcpyDtoHAsync", cu.MemcpyDtoHAsync(address(dst), cu.DevicePtr(src), int64(len(dst)), c.stream))
}

// Copy queues a copy between ranges of device memory that do not overlap.
func (c *Context) Copy(dst, src Ptr, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return named("cuMemcpyDtoDAsync", cu.MemcpyDtoDAsync(cu.DevicePtr(dst), cu.DevicePtr(src), bytes, c.stream))
}

// Zero queues the clearing of device memory.
func (c *Context) Zero(dst Ptr, bytes int64) error {
	if bytes == 0 {
		return nil
	}
	return named("cuMemsetD8Async", cu.MemsetD8Async(cu.DevicePtr(dst), 0, bytes, c.stream))
}

// Bytes returns the memory of s, whose elements hold no Go pointers.
func Bytes[T any](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(element)))
}

// View is the inverse of Bytes, for b that is aligned for T.
func View[T any](b []byte) []T {
	var element T
	return unsafe.Slice((*T)(address(b)), len(b)/int(unsafe.Sizeof(element)))
}

// Address identifies a part of a result of AllocPinned.
func Address(b []byte) uintptr { return uintptr(address(b)) }

func address(b []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(b)) }
