//go:build cuda

package cuda

import (
	"fmt"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/kernels"
)

const (
	// blockThreads is kBlock of kernels/grid.cuh.
	blockThreads = 256
	// waves is how many times a grid may fill the device. More than one evens out
	// the work, but each thread has a prologue to pay for. A kernel that reduces
	// gets one, as its last block adds up the totals of all.
	waves = 4
)

type kernel struct {
	*driver.Kernel
	id        int
	maxBlocks int
}

type kernelSet struct {
	mapping, copyStrided, product, fold, summarise kernel
	halpern                                        [2]kernel
	pdhgPieces, pdhgColumns, pdhgRows, pdhgCommit  kernel
	inner, largest, residuals, rays, trustRegion   kernel
}

func (s *kernelSet) load(context *driver.Context) error {
	module, err := context.LoadModule(kernels.PTX)
	if err != nil {
		return err
	}
	for id, k := range []struct {
		*kernel
		name  string
		waves int
	}{
		{&s.mapping, "map", waves}, {&s.copyStrided, "copy_strided", waves},
		{&s.product, "product", waves}, {&s.fold, "fold", waves}, {&s.summarise, "summarise", waves},
		{&s.halpern[0], "halpern_columns", waves}, {&s.halpern[1], "halpern_rows", waves},
		{&s.pdhgPieces, "pdhg_pieces", waves}, {&s.pdhgCommit, "pdhg_commit", waves},
		{&s.pdhgColumns, "pdhg_columns", 1}, {&s.pdhgRows, "pdhg_rows", 1},
		{&s.inner, "inner", 1}, {&s.largest, "largest", 1},
		{&s.residuals, "residuals", 1}, {&s.rays, "rays", 1}, {&s.trustRegion, "trust_region", 1},
	} {
		if k.Kernel, err = module.Kernel(k.name); err != nil {
			return err
		}
		resident, err := k.BlocksPerMultiprocessor(blockThreads)
		if err != nil {
			return err
		}
		if resident == 0 {
			return fmt.Errorf("kernel %s does not fit %s", k.name, context.Device.Name)
		}
		k.id, k.maxBlocks = id, k.waves*min(resident*context.Device.Multiprocessors, residentBlocks(context.Device))
	}
	return nil
}

// residentBlocks is the most blocks that the device runs at once.
func residentBlocks(d driver.Device) int {
	return d.Multiprocessors * (d.ThreadsPerMultiprocessor / blockThreads)
}

// over returns a launch with a thread for each of so many elements, as far as
// the grid may grow. An argument is a Ptr, an int or a float64.
func (k *kernel) over(elements int, args ...any) command {
	c := command{kernel: k, blocks: min(max((elements+blockThreads-1)/blockThreads, 1), k.maxBlocks)}
	c.args = make([]driver.Arg, len(args))
	for i, arg := range args {
		switch v := arg.(type) {
		case driver.Ptr:
			c.args[i] = v.Arg()
		case float64:
			c.args[i] = driver.Float(v)
		default:
			c.args[i] = driver.Int(int64(v.(int)))
		}
	}
	return c
}

// overTiles is over with a warp for each tile.
func (k *kernel) overTiles(tiles int, args ...any) command { return k.over(tiles*layout.Warp, args...) }
