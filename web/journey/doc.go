// Package journey has only tests. Each takes one kind of club from an empty site through all its jobs, in Chromium and
// in its own language, with nothing but the pages.
package journey
