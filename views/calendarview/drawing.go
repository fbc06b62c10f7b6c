package calendarview

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
)

// gap stands in for a chip while the rest is drawn. No stored text holds a NUL.
const gap = "\x00"

// Drawing is the body of a calendar, drawn once for all members. Only the chips that one of them has booked differ.
type Drawing struct {
	facilities calendar.Facilities
	entries    []calendar.Entry
	classes    Classes
	chips      []chip
	unmarked   [][]byte // each of chips
	around     [][]byte // before each of chips, and after the last
	size       int
}

// Draw takes a calendar without marks.
func Draw(ctx context.Context, c Calendar) (*Drawing, error) {
	d := &Drawing{facilities: c.Facilities, entries: c.Entries, classes: c.classes}
	c.gaps = &d.chips
	var frame bytes.Buffer
	if err := c.drawBody().Render(ctx, &frame); err != nil {
		return nil, err
	}
	d.around, d.size = bytes.Split(frame.Bytes(), []byte(gap)), frame.Cap()+len(c.Entries)*entryBytes
	for _, k := range d.chips {
		c.scratch = c.appendChip(ctx, c.scratch[:0], k)
		d.unmarked = append(d.unmarked, bytes.Clone(c.scratch))
		d.size += len(c.scratch)
	}
	return d, nil
}

const entryBytes = 500

// Size is roughly the memory that it takes, in bytes.
func (d *Drawing) Size() int { return d.size }

// ReservedFor lists the dates that a member has booked and that the others see only as reserved, such as a hired court.
func (d *Drawing) ReservedFor(marks booking.Marks) []uuid.UUID {
	var ids []uuid.UUID
	for i := range d.entries {
		if e := &d.entries[i]; e.Reserved && marks.On(e) != "" {
			ids = append(ids, e.ID)
		}
	}
	return ids
}

// Use fills the calendar from a drawing that was made for the same query. Own has the entries of ReservedFor, as the
// reader may see them.
func (c *Calendar) Use(d *Drawing, own map[uuid.UUID]*calendar.Entry) {
	c.Facilities, c.Entries, c.drawing, c.own = d.facilities, d.entries, d, own
	c.classes = d.classes
}

func (c *Calendar) chip(chips ...chip) templ.Component {
	if c.gaps == nil {
		return c.drawChip(chips...)
	}
	*c.gaps = append(*c.gaps, chips...)
	return templ.Raw(strings.Repeat(gap, len(chips)))
}

func (c *Calendar) body() templ.Component {
	d := c.drawing
	if d == nil {
		return c.drawBody()
	}
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		for i, k := range d.chips {
			_, err := w.Write(d.around[i])
			switch {
			case err != nil:
			case c.Marks.On(k.entry) == "":
				_, err = w.Write(d.unmarked[i])
			default:
				k.entry = cmp.Or(c.own[k.entry.ID], k.entry)
				err = c.drawChip(k).Render(ctx, w)
			}
			if err != nil {
				return err
			}
		}
		_, err := w.Write(d.around[len(d.chips)])
		return err
	})
}
