package plan

import (
	"context"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
)

// Outlook is what follows from a plan together with its owner's commitments.
type Outlook struct {
	ClassClashes []ClassClash
	spare        []int // by goal, in minutes
}

// loadOutlook leaves it empty if the commitments are refused, such as for too many dates, so that the plan still opens.
func (p *Plan) loadOutlook(ctx context.Context, tx *db.Tx) error {
	if !p.IsRunning() {
		return nil
	}
	if err := p.loadClasses(ctx, tx); err != nil {
		return err
	}
	ahead, err := commitmentsAhead(ctx, tx, p.UserID, p.checked)
	if err == nil {
		p.lookAhead(ahead)
	} else if fault.As(err) == nil {
		return err
	}
	return nil
}

func (p *Plan) lookAhead(ahead []Commitment) {
	l := &layout{Plan: p, spec: spec{study: p.checked}, busy: busyTime(ahead, p.Input.TravelBuffer)}
	r := l.baseRequest()
	r.Fixed = nil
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
