package main

import (
	"os"
	"syscall"
)

// peakMemory returns the largest resident size of a process or any of its children.
func peakMemory(p *os.ProcessState) int64 {
	return int64(p.SysUsage().(*syscall.Rusage).Maxrss) << 10 //nolint:unconvert // 32 bits on some systems
}
