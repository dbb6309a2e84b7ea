// Package driver is the CUDA driver API as the GPU backend needs it, built
// with the tag cuda.
//
// It goes through gorgonia.org/cu, and makes the few calls that package lacks
// itself. Linked plainly, gorgonia.org/cu would keep the program from starting
// without a GPU; trampolines.c prevents that, and the driver is loaded only
// when Count or Open is called.
package driver
