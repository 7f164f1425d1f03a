package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"

	"github.com/spf13/pflag"

	"powerful/internal/web"
)

func setupServe(flags *pflag.FlagSet) action {
	addr := flags.String("addr", "127.0.0.1:1989", "listen on `HOST:PORT`; port 0 is any that is free")
	return func(c *console, args []string) error {
		if web.IsWorker() {
			return web.Work()
		}
		if len(args) > 0 {
			return usagef("serve takes no file; paste the program into the page")
		}
		return serve(c, *addr)
	}
}

func serve(c *console, addr string) error {
	name, _, err := net.SplitHostPort(addr)
	if err != nil {
		return usagef("--addr needs a host and a port, such as 127.0.0.1:8080")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if op, ok := errors.AsType[*net.OpError](err); ok {
		err = op.Err
	}
	if err != nil {
		return usagef("cannot listen on %s (%v); choose another address with --addr", addr, err)
	}
	defer listener.Close()
	ctx, stop := interruptible(context.Background())
	defer stop()
	if err := announce(c, listener.Addr().(*net.TCPAddr)); err != nil {
		return err
	}
	if err := web.Serve(ctx, listener, web.Config{Worker: []string{self, "serve"}, Name: name, Log: c.stderr}); err != nil {
		return err
	}
	return exitInterrupted
}

// announce prints where the page is, and warns if other computers can reach it.
func announce(c *console, addr *net.TCPAddr) error {
	host := addr.IP.String()
	if addr.IP.IsUnspecified() {
		host = "localhost"
	}
	if !addr.IP.IsLoopback() {
		c.notef("warning: %s is not a loopback address, so anyone who can reach it can run programs on this computer", addr)
	}
	fmt.Fprintf(c, "The playground is at http://%s/ (Ctrl-C stops it)\n", net.JoinHostPort(host, strconv.Itoa(addr.Port)))
	return c.flush()
}
