// Package ranks runs the solve and batch commands on the ranks of an MPI job. It
// needs the build tag mpi.
package ranks
