package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"dayloom/db/backup"
	"dayloom/internal/app"
)

func backUp(ctx context.Context, args []string) error {
	s := newSettings("backup")
	var path string
	if err := s.parseForExisting(args, &path); err != nil {
		return err
	}
	if err := backup.Save(path, func(out io.Writer) error { return app.BackUp(ctx, s.Config, out) }); err != nil {
		return err
	}
	fmt.Println("Backed up to", path)
	return nil
}

func restore(ctx context.Context, args []string) error {
	s := newSettings("restore")
	var path string
	if err := s.parse(args, &path); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	sameSecret, err := app.Restore(ctx, s.Config, file)
	if err != nil {
		return err
	}
	fmt.Println("Restored from", path)
	if !sameSecret {
		fmt.Println("DAYLOOM_SECRET is not what it was. Serve with the old value, or everyone must sign in and every club enter its payment keys again.")
	}
	return nil
}
