// Package standin lets tests control the stand-in for NVIDIA's driver, which
// `make standin` builds from the folder driver. The stand-in runs the kernels'
// own sources on the host, and fails wherever hardware might.
//
// Its settings can also be given as STANDIN=name=value,name=value:
//
//	devices          the number of devices (1)
//	memory           bytes of device memory (4 GiB)
//	multiprocessors  each of which holds one block (3)
//	major            the compute capability (8)
//	version          as cuDriverGetVersion gives it (12060); below 12040, graphs take device memory
//	seed             for the order of blocks and threads (0)
//	fail             makes the Nth call from now fail
//	spoil            1 invalidates each capture, as if another thread waited for the device
//	meter            1 turns on the counter "traffic"
//
// Each driver call is counted under its own name, and there are these counters:
//
//	calls      all driver calls
//	kernels    kernels run, within graphs too
//	copied     bytes copied between host and device
//	traffic    bytes in the 32-byte sectors that each kernel reads, and in those it writes
//	allocated  bytes of live device memory
//	objects    live allocations, streams, modules and graphs
//	orphans    objects that ended only because their context did
//	contexts   retains less releases
//	pushed     pushes less pops
package standin
