package audit_test

import (
	"os"
	"testing"

	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }
