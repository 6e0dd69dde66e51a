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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for the answer so far; a second one ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
