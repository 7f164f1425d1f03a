package repl

import "golang.org/x/sys/unix"

// keepOutputOnInterrupt stops Ctrl-C from discarding output that is on its way to the
// terminal. That would cut a line short; and with echo off, Linux may then never wake
// a write that was waiting for room. Closing the editor restores the setting.
func keepOutputOnInterrupt() {
	if mode, err := unix.IoctlGetTermios(unix.Stdin, unix.TCGETS); err == nil {
		mode.Lflag |= unix.NOFLSH
		_ = unix.IoctlSetTermios(unix.Stdin, unix.TCSETS, mode) // the REPL works without it
	}
}
