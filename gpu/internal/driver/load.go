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
		return 0, 0, errors.New("no CUDA device: CUDA_VISIBLE_DEVICES is empty; unset it to use a GPU")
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
			return 0, 0, fmt.Errorf("no CUDA device matches CUDA_VISIBLE_DEVICES=%q; unset it, or name a GPU that `nvidia-smi -L` lists", visible)
		}
		return 0, 0, errors.New("no CUDA device: the NVIDIA driver finds none; see whether `nvidia-smi` does, " +
			"and give a container its GPUs, as with `docker run --gpus all`")
	}
	return version, count, explainStart(err)
}

// explainStart gives a known failure to start its cause and its cure. A driver
// in such a state may be unable to name its own errors.
func explainStart(err error) error {
	var e *Error
	if !errors.As(err, &e) {
		return err
	}
	var text string
	switch path := C.GoString(C.pdlp_driver_path()); e.code {
	case C.CUDA_ERROR_STUB_LIBRARY:
		text = path + " is the CUDA toolkit's stub, not a driver; take its folder off the library path"
	case C.CUDA_ERROR_SYSTEM_NOT_READY:
		text = "the NVIDIA driver is not ready; start its daemons, such as nvidia-fabricmanager on a machine with NVSwitch"
	case C.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH:
		text = path + " does not match the NVIDIA kernel module; reboot after upgrading the driver, " +
			"and keep other copies of it off the library path"
	case C.CUDA_ERROR_COMPAT_NOT_SUPPORTED_ON_DEVICE:
		text = path + " is a forward-compatible driver, which this GPU does not support; " +
			"take its folder off the library path, or upgrade the machine's driver"
	default:
		return err
	}
	return fmt.Errorf("%s (%s: CUDA error %d)", text, e.Call, e.code)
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
	case err != nil && !errors.Is(err, cu.NotInitialized):
		return 0, explainStart(err)
	case missing != "":
		return 0, fmt.Errorf("libcuda.so.1 is not a complete NVIDIA driver: it lacks %s", missing)
	}
	return int(version), err
}
