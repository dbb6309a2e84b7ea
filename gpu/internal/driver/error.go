//go:build cuda

package driver

// #include <cuda.h>
import "C"

import (
	"fmt"
	"reflect"

	"gorgonia.org/cu"
)

// ErrOutOfMemory matches, by errors.Is, a call that ran out of memory.
var ErrOutOfMemory error = cu.OutOfMemory

// ErrCaptureSpoilt matches a Capture that other code has invalidated, as any
// thread does that waits for the whole device. None of its work has run.
var ErrCaptureSpoilt error = cu.StreamCaptureInvalidated

// Error is a failed driver call.
type Error struct {
	Call   string // such as cuMemAlloc
	Name   string // such as CUDA_ERROR_OUT_OF_MEMORY
	Detail string // the driver's description
	code   int64
}

func (e *Error) Error() string {
	if e.Detail == "" {
		return e.Call + ": " + e.Name
	}
	return e.Call + ": " + e.Name + ": " + e.Detail
}

// Is matches the result codes of gorgonia.org/cu.
func (e *Error) Is(target error) bool {
	code, ok := resultCode(target)
	return ok && code == e.code
}

// resultCode returns the number in an error of gorgonia.org/cu, whose type is
// not exported.
func resultCode(err error) (int64, bool) {
	if reflect.TypeOf(err) != reflect.TypeOf(cu.Success) {
		return 0, false
	}
	return reflect.ValueOf(err).Int(), true
}

// call returns the result of a driver call as an error.
func call(name string, result C.CUresult) error {
	if result == C.CUDA_SUCCESS {
		return nil
	}
	e := &Error{Call: name, Name: fmt.Sprintf("CUDA error %d", result), code: int64(result)}
	var text *C.char
	if C.cuGetErrorName(result, &text) == C.CUDA_SUCCESS {
		e.Name = C.GoString(text)
	}
	if C.cuGetErrorString(result, &text) == C.CUDA_SUCCESS {
		e.Detail = C.GoString(text)
	}
	return e
}

// named is call for the result of a function of gorgonia.org/cu.
func named(name string, err error) error {
	if err == nil {
		return nil
	}
	if code, ok := resultCode(err); ok {
		return call(name, C.CUresult(code))
	}
	return fmt.Errorf("%s: %w", name, err)
}
