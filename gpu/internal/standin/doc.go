// Package standin lets tests control the stand-in for NVIDIA's driver, which
// `make standin` builds from the folder driver. The stand-in runs the committed
// PTX on the host, as the command translate turns it into C++, and fails wherever hardware might.
//
// Its settings can also be given as STANDIN=name=value,name=value:
//
//	devices          the number of devices (1)
//	memory           bytes of device memory (4 GiB)
//	reported         the percentage of the free memory that cuMemGetInfo reports (100)
//	multiprocessors  each of which holds the blocks that a kernel's registers allow (108)
//	major            the compute capability (8)
//	version          as cuDriverGetVersion gives it (12060); below 12040, graphs take device memory
//	seed             for the order of blocks and threads (0)
//	fail             makes the Nth call from now fail
//	start            the error that cuInit gives (0)
//	stub             1 fails every call, as the toolkit's stub library does
//	compiling        milliseconds that loading a module takes (0)
//	envreg0          the value of the special register %envreg0 (0)
//	spoil            1 invalidates each capture, as if another thread waited for the device
//	meter            1 turns on the counter "traffic"
//
// Each driver call is counted under its own name, and there are these counters:
//
//	calls      all driver calls
//	kernels    kernels run, within graphs too
//	nodes      kernels, copies and clearings run, within graphs too
//	copied     bytes copied between host and device
//	traffic    bytes in the 32-byte sectors that each kernel reads, and in those it writes
//	nanoseconds  time spent in driver calls, and so in kernels and copies
//	allocated  bytes of live device memory
//	objects    live allocations, streams, modules and graphs
//	orphans    objects that ended only because their context did
//	contexts   retains less releases
//	pushed     pushes less pops
package standin
