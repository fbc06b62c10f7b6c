package localpg

import (
	"io"
	"os"
	"regexp"
	"strings"
	"syscall"
)

const (
	maxLogSize  = 8 << 20
	keptLogSize = 1 << 20
)

func (c *cluster) openLog() (*os.File, error) {
	return os.OpenFile(c.path(logFile), os.O_RDWR|os.O_CREATE|os.O_APPEND|syscall.O_NOFOLLOW, 0o600)
}

func (c *cluster) logSize() int64 {
	info, err := os.Stat(c.path(logFile))
	if err != nil {
		return 0
	}
	return info.Size()
}

// logSince returns what it can: the log only ever adds detail to an error.
func (c *cluster) logSince(offset int64) []byte {
	file, err := c.openLog()
	if err != nil {
		return nil
	}
	defer file.Close()
	text, _ := io.ReadAll(io.NewSectionReader(file, offset, maxLogSize))
	return text
}

// trimLog cuts an overgrown log to its end, in place because the server has it open.
func (c *cluster) trimLog() error {
	size := c.logSize()
	if size <= maxLogSize {
		return nil
	}
	tail := c.logSince(size - keptLogSize)
	file, err := c.openLog()
	if err != nil {
		return err
	}
	defer file.Close()
	if err := file.Truncate(0); err != nil {
		return err
	}
	_, err = file.Write(tail)
	return err
}

var failurePattern = regexp.MustCompile(`(?:FATAL|PANIC|error): +(.+)`)

// failureLine picks the one line of a program's output that says what went wrong.
func failureLine(output []byte, fallback string) string {
	for _, match := range failurePattern.FindAllStringSubmatch(string(output), -1) {
		// "The database system is starting up" and its kin only answer our polling.
		if !strings.HasPrefix(match[1], "the database system is") {
			return match[1]
		}
	}
	text := strings.TrimSpace(string(output))
	if text == "" {
		return fallback
	}
	return text[strings.LastIndexByte(text, '\n')+1:]
}
