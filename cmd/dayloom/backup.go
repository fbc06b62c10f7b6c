package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"dayloom/internal/app"
)

// backUp writes beside the file and then renames, so that a failure never spoils an earlier backup of that name.
func backUp(ctx context.Context, args []string) error {
	s := newSettings("backup")
	var path string
	if err := s.parseForExisting(args, &path); err != nil {
		return err
	}
	partial, err := os.CreateTemp(filepath.Dir(path), ".dayloom-backup-*") // Only its owner can read it.
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", filepath.Dir(path), errors.Unwrap(err))
	}
	defer os.Remove(partial.Name())
	if err := errors.Join(app.BackUp(ctx, s.Config, partial), partial.Sync(), partial.Close()); err != nil {
		return err
	}
	if err := os.Rename(partial.Name(), path); err != nil {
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
