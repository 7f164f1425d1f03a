//go:build !linux

package repl

func keepOutputOnInterrupt() {}
