//go:build cuda

package driver

import (
	"errors"
	"fmt"

	"gorgonia.org/cu"
)

// oldestMajor is the compute capability that the kernels are compiled for.
const oldestMajor = 7

// Device describes a GPU.
type Device struct {
	Name                     string
	Major, Minor             int // compute capability
	Multiprocessors          int
	ThreadsPerMultiprocessor int
	DriverVersion            int // 1000·major + 10·minor of the CUDA that it supports
	Memory, L2Bytes          int64
	Bandwidth                float64 // peak bytes a second, or 0 if the driver does not tell
}

func describe(handle cu.Device) (d Device, err error) {
	if d.Name, err = handle.Name(); err != nil {
		return d, named("cuDeviceGetName", err)
	}
	if d.Memory, err = handle.TotalMem(); err != nil {
		return d, named("cuDeviceTotalMem", err)
	}
	attribute := func(a cu.DeviceAttribute) (value int) {
		if err == nil {
			value, err = handle.Attribute(a)
		}
		return value
	}
	d.Major = attribute(cu.ComputeCapabilityMajor)
	d.Minor = attribute(cu.ComputeCapabilityMinor)
	d.Multiprocessors = attribute(cu.MultiprocessorCount)
	d.ThreadsPerMultiprocessor = attribute(cu.MaxThreadsPerMultiprocessor)
	d.L2Bytes = int64(attribute(cu.L2CacheSize))
	if err == nil {
		// The clock is in kilohertz and the width in bits, with two transfers a cycle.
		d.Bandwidth = 2 * 1e3 * float64(attribute(cu.MemoryClockRate)) * float64(attribute(cu.GlobalMemoryBusWidth)) / 8
		// A device that does not tell them can still solve.
		if errors.Is(err, cu.InvalidValue) || errors.Is(err, cu.NotSupported) {
			d.Bandwidth, err = 0, nil
		}
	}
	if err != nil {
		return d, named("cuDeviceGetAttribute", err)
	}
	if d.Major < oldestMajor {
		return d, fmt.Errorf("%s has compute capability %d.%d, but %d.0 or later is needed",
			d.Name, d.Major, d.Minor, oldestMajor)
	}
	return d, nil
}
