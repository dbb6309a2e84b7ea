//go:build cuda

package driver

// #cgo LDFLAGS: -ldl
// #include "trampolines.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"gorgonia.org/cu"
)

// oldestDriver is CUDA 12.0, as cuDriverGetVersion writes it.
const oldestDriver = 12000

// bind loads the driver, and returns a required symbol that it lacks, if any.
var bind = sync.OnceValues(func() (string, error) {
	var missing *C.char
	if message := C.pdlp_bind_driver(&missing); message != nil {
		return "", fmt.Errorf("no NVIDIA driver: %s", C.GoString(message))
	}
	return C.GoString(missing), nil
})

// Count loads the driver and returns the number of devices, which is at least
// 1, or an error that says why none can be used.
func Count() (int, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	_, count, err := start()
	return count, err
}

// start readies the driver. The caller is locked to its thread, where the
// loader keeps its message.
func start() (version, count int, err error) {
	visible, restricted := os.LookupEnv("CUDA_VISIBLE_DEVICES")
	if restricted && strings.TrimSpace(visible) == "" {
		return 0, 0, errors.New("no CUDA device: CUDA_VISIBLE_DEVICES is empty")
	}
	if version, err = usableVersion(); err != nil {
		return 0, 0, err
	}
	if err = call("cuInit", C.pdlp_init_driver()); err == nil {
		count, err = cu.NumDevices()
		err = named("cuDeviceGetCount", err)
	}
	if errors.Is(err, cu.NoDevice) || err == nil && count == 0 {
		if restricted {
			return 0, 0, fmt.Errorf("no CUDA device matches CUDA_VISIBLE_DEVICES=%q", visible)
		}
		return 0, 0, errors.New("no CUDA device: the NVIDIA driver finds none")
	}
	return version, count, err
}

// usableVersion returns the driver's version, unless it cannot serve.
func usableVersion() (int, error) {
	missing, err := bind()
	if err != nil {
		return 0, err
	}
	// Age explains a missing symbol, so it is told first. cu.Version would drop
	// the error.
	var version C.int
	err = call("cuDriverGetVersion", C.cuDriverGetVersion(&version))
	switch {
	case err == nil && version < oldestDriver:
		return 0, fmt.Errorf("the NVIDIA driver supports CUDA %d.%d, but 12.0 (driver 525) or later is needed",
			version/1000, version%1000/10)
	case missing != "":
		return 0, fmt.Errorf("libcuda.so.1 is not a complete NVIDIA driver: it lacks %s", missing)
	}
	return int(version), err
}
