//go:build unix

package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func isClosedPipe(err error) bool {
	return errors.Is(err, unix.EPIPE) || errors.Is(err, unix.ECONNRESET)
}

// probePipe returns the error that writing to f would, if its reader has gone.
func probePipe(f *os.File) error {
	fds := []unix.PollFd{{Fd: int32(f.Fd()), Events: unix.POLLOUT}}
	if _, err := unix.Poll(fds, 0); err == nil && fds[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 {
		return unix.EPIPE
	}
	return nil
}

func enableEscapes(*os.File) bool { return true }
