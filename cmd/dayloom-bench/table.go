package main

import (
	"fmt"
	"io"
	"text/tabwriter"
)

type row struct{ work, measured, target, verdict string }

type table struct{ rows []row }

// note adds a figure that has no target.
func (t *table) note(work, measured string) {
	t.rows = append(t.rows, row{work: work, measured: measured})
}

func (t *table) judge(work, measured, target string, isMet bool) {
	verdict := "MISSED"
	if isMet {
		verdict = "met"
	}
	t.rows = append(t.rows, row{work, measured, target, verdict})
}

func (t *table) under(work string, measured, limit float64, unit string) {
	t.judge(work, fmt.Sprintf("%.1f %s", measured, unit), fmt.Sprintf("under %g %s", limit, unit), measured < limit)
}

func (t *table) atLeast(work string, measured, floor, share float64) {
	t.judge(work, perSecond(measured, floor), fmt.Sprintf("at least %g ×", share), measured >= share*floor)
}

func perSecond(measured, floor float64) string {
	return fmt.Sprintf("%.0f/s, %.2f × floor of %.0f/s", measured, measured/floor, floor)
}

func (t *table) print(out io.Writer) {
	columns := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintln(columns, "Work\tMeasured\tTarget\t")
	for _, r := range t.rows {
		fmt.Fprintf(columns, "%s\t%s\t%s\t%s\n", r.work, r.measured, r.target, r.verdict)
	}
	_ = columns.Flush() // There is nowhere else to report it.
}
