package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"dayloom/db"
)

// version is set by the Makefile. Without that, the one that Go recorded serves.
var version string

func printVersion(context.Context, []string) error {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version
	}
	fmt.Printf("dayloom %s, schema %d, %s, %s/%s\n", version, db.NewestSchema(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return nil
}
