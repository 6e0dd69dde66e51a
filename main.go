// Gapscope is a terminal explorer for convex problems min F(x) + G(Ax).
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"gapscope/internal/app/cli"
	"gapscope/internal/app/machine"
)

func main() {
	machine.Limit()
	ctx, stop := signal.NotifyContext(untilHangUp(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for the answer so far; a second one ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// untilHangUp ends at SIGHUP, unless that is ignored, as under nohup. A terminal that
// closes may send it twice, so it stays caught and never counts as the second signal.
func untilHangUp() context.Context {
	if signal.Ignored(syscall.SIGHUP) {
		return context.Background()
	}
	ctx, _ := signal.NotifyContext(context.Background(), syscall.SIGHUP)
	return ctx
}
