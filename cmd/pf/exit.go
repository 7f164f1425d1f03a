package main

import (
	"errors"
	"fmt"

	"powerful"
)

// An exitCode is an error that has already been explained, or needs no explanation.
// Zero is success.
type exitCode int

const (
	exitFailed      exitCode = 1 // an error in the program, or its whole value is ⊥
	exitUsage       exitCode = 2
	exitBudget      exitCode = 3
	exitInterrupted exitCode = 130
)

func (e exitCode) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// A usageError is wrong use of the command, as opposed to a wrong program.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// report finishes the output, prints err, and returns the exit code.
func (c *console) report(err error) int {
	switch failed := c.flush(); {
	case isClosedPipe(failed):
		return 0
	case failed != nil:
		c.notef("cannot write the output: %v", cause(failed))
		return int(exitFailed)
	}
	return int(c.explain(err))
}

// explain prints err, if it needs that, and returns its exit code.
func (c *console) explain(err error) exitCode {
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	if d, ok := errors.AsType[*powerful.Diagnostic](err); ok {
		c.diagnose(*d)
		return exitFailed
	}
	c.notef("%v", err)
	if _, ok := errors.AsType[usageError](err); ok {
		return exitUsage
	}
	return exitFailed
}
