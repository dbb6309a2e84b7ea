//go:build !linux

package aligned

func preferHugePages([]byte) {}

func release([]byte) {}
