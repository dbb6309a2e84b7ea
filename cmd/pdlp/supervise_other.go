//go:build !linux

package main

// supervise does nothing on these systems.
func supervise() {}
