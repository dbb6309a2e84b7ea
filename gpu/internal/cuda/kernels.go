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

// variants is a kernel for any width, and the same for width 1.
type variants struct{ kernel, single kernel }

func (v *variants) forWidth(shift int) *kernel {
	if shift == 0 {
		return &v.single
	}
	return &v.kernel
}

type kernelSet struct {
	mapping, transfer, fold, summarise                       kernel
	product                                                  variants
	halpern                                                  [2]variants
	pdhgPieces, pdhgColumns, pdhgRows, pdhgCommit            kernel
	inner, largest, residuals, violations, rays, trustRegion kernel

	measuredStep, check, magnitudes, restart kernel

	scanSum, scanSpread                             kernel
	transposeDeal, transposeMerge, transposeIndex   kernel
	orderRows, cutTiles, chooseFormats, encodeTiles kernel
	restrictMark, restrictNumber, restrictEntries   kernel
	restrictRows, restrictCopy                      kernel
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
		{&s.mapping, "map", waves}, {&s.transfer, "transfer", waves},
		{&s.fold, "fold", waves}, {&s.summarise, "summarise", waves},
		{&s.product.kernel, "product", waves}, {&s.product.single, "product_1", waves},
		{&s.halpern[0].kernel, "halpern_columns", waves}, {&s.halpern[0].single, "halpern_columns_1", waves},
		{&s.halpern[1].kernel, "halpern_rows", waves}, {&s.halpern[1].single, "halpern_rows_1", waves},
		{&s.pdhgPieces, "pdhg_pieces", waves}, {&s.pdhgCommit, "pdhg_commit", waves},
		{&s.pdhgColumns, "pdhg_columns", 1}, {&s.pdhgRows, "pdhg_rows", 1},
		{&s.inner, "inner", 1}, {&s.largest, "largest", 1}, {&s.violations, "violations", 1},
		{&s.residuals, "residuals", 1}, {&s.rays, "rays", 1}, {&s.trustRegion, "trust_region", 1},
		{&s.measuredStep, "measured_step", 1}, {&s.check, "check", 1},
		{&s.magnitudes, "magnitudes", waves}, {&s.restart, "restart", waves},

		{&s.scanSum, "scan_sum", waves}, {&s.scanSpread, "scan_spread", waves},
		{&s.transposeDeal, "transpose_deal", waves}, {&s.transposeMerge, "transpose_merge", waves},
		{&s.transposeIndex, "transpose_index", waves},
		{&s.orderRows, "order_rows", waves}, {&s.cutTiles, "cut_tiles", waves},
		{&s.chooseFormats, "choose_formats", waves}, {&s.encodeTiles, "encode_tiles", waves},
		{&s.restrictMark, "restrict_mark", waves}, {&s.restrictNumber, "restrict_number", waves},
		{&s.restrictEntries, "restrict_entries", waves}, {&s.restrictRows, "restrict_rows", waves},
		{&s.restrictCopy, "restrict_copy", waves},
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
