package plan

import (
	"context"
	"encoding/json"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// Outlook is what follows from a plan together with its owner's commitments.
type Outlook struct {
	ClassClashes []ClassClash
	spare        []int // by goal, in minutes
}

// followed is the busy time that a plan last followed. Every change to the plan stores it, and so does the job that each
// change to its owner's commitments queues.
type followed struct {
	busy     []span.Span
	clashing []Commitment // those that overlap the plan's own classes
}

// storedClash is what a warning needs of a commitment.
type storedClash struct {
	Start  time.Time `json:"start"`
	End    time.Time `json:"end"`
	Source Source    `json:"source"`
	Title  string    `json:"title"`
	Path   string    `json:"path"`
}

func (l *layout) storeFollowed(ctx context.Context, tx *db.Tx) (err error) {
	row := sqlc.PlanBusyTimeSetParams{PlanID: l.ID, UserID: l.UserID, Starts: make([]time.Time, len(l.busy)), Ends: make([]time.Time, len(l.busy))}
	for i, busy := range l.busy {
		row.Starts[i], row.Ends[i] = busy.Start, busy.End
	}
	clashes := []storedClash{}
	for _, c := range duringClasses(l.schedule, l.commitments, l.Now) {
		clashes = append(clashes, storedClash{c.Start, c.End, c.Source, c.Title, c.Path})
	}
	if row.Clashing, err = json.Marshal(clashes); err != nil {
		return err
	}
	return fault.During("store the busy time", tx.PlanBusyTimeSet(ctx, row))
}

// loadFollowed finds nothing for a plan that has not changed since before busy time was stored.
func (p *Plan) loadFollowed(ctx context.Context, tx *db.Tx) (f followed, found bool, err error) {
	row, err := tx.PlanBusyTimeGet(ctx, p.UserID, p.ID)
	if db.NoRows(err) {
		return f, false, nil
	} else if err != nil {
		return f, false, fault.During("read the busy time", err)
	}
	f.busy = make([]span.Span, len(row.Starts))
	for i := range f.busy {
		f.busy[i] = span.Span{Start: row.Starts[i], End: row.Ends[i]}
	}
	var clashes []storedClash
	err = json.Unmarshal(row.Clashing, &clashes)
	for _, c := range clashes {
		f.clashing = append(f.clashing, Commitment{Span: span.Span{Start: c.Start, End: c.End}, Source: c.Source, Title: c.Title, Path: c.Path})
	}
	return f, true, err
}

// loadOutlook leaves it empty if the commitments are refused, such as for too many dates, so that the plan still opens.
func (p *Plan) loadOutlook(ctx context.Context, tx *db.Tx) error {
	if !p.IsRunning() {
		return nil
	}
	if err := p.loadClasses(ctx, tx); err != nil {
		return err
	}
	f, found, err := p.loadFollowed(ctx, tx)
	if err == nil && !found {
		f.clashing, err = commitmentsAhead(ctx, tx, p.UserID, p.checked)
		f.busy = p.checked.busyTime(f.clashing, p.Input.TravelBuffer)
	}
	if err == nil {
		p.setOutlook(f.busy, f.clashing)
	} else if fault.As(err) == nil {
		return err
	}
	return nil
}

func (l *layout) lookAhead() { l.setOutlook(l.busy, l.commitments) }

func (p *Plan) setOutlook(busy []span.Span, ahead []Commitment) {
	l := &layout{Plan: p, spec: spec{study: p.checked}, busy: busy}
	r := l.baseRequest()
	r.Fixed = r.Fixed[:0]
	for _, s := range p.Sessions {
		// Open study is what is being measured, and reviews would give way to it.
		isFlexible := s.Goal() != nil && s.Status == Planned && (s.Kind == placement.Review || r.Goals[s.Item].Daily == 0)
		if block := s.forEngine(); !s.IsMadeUp && !isFlexible {
			block.Index = removed
			r.Fixed = append(r.Fixed, block)
		}
	}
	for i, a := range p.ledger() {
		r.Goals[i].Minutes = placement.MinutesFor(a.left())
	}
	p.Outlook = Outlook{classClashes(p.Schedule(), ahead, p.Now), placement.Spare(r)}
}
