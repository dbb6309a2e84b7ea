// Package mpi joins ranks through MPI. It needs the build tag mpi.
package mpi
