package workout

// TooHard is the effort, out of 10, from which a week of cardio is repeated.
const TooHard = 9

// verdict is why a week's cardio must be done again, or "" if it need not.
func (f follower) verdict(week int) Reason {
	planned, missed := 0, 0
	for i, t := range f.week {
		if t.cardio < 0 {
			continue
		}
		planned++
		switch s := f.session(week*len(f.week) + i); {
		case s.Outcome == Missed:
			missed++
		case s.Outcome == Logged && s.Entry.wasTooHard():
			return RepeatHard
		}
	}
	if 3*missed > planned {
		return RepeatMissed
	}
	return ""
}

// wasTooHard also holds for a run that was broken off before three quarters of its time. A finisher that was cut short does
// not count, so it goes by the cardio that was planned to be the longest.
func (e *Entry) wasTooHard() bool {
	planned, done := 0, 0
	for _, p := range e.Exercises {
		if seconds := p.Target.Sets * p.Target.Amount; Find(p.Exercise).IsCardio() && seconds > planned {
			planned, done = seconds, 0
			for _, set := range p.Sets {
				done += set.Seconds
			}
		}
	}
	return e.Effort >= TooHard || done > 0 && 4*done < 3*planned
}

// cardioProgress is where a week's cardio stands.
type cardioProgress struct {
	stage    int
	reason   Reason
	weeksOff int
}

// after gives the following week's. A lighter week is a pause: the stage that it eased is still to be done.
func (c cardioProgress) after(verdict Reason, wasLight bool) cardioProgress {
	next := cardioProgress{stage: c.stage, reason: verdict}
	if verdict == RepeatMissed {
		next.weeksOff = c.weeksOff + 1
	}
	switch {
	case next.weeksOff > 0 && next.weeksOff%2 == 0 && c.stage > 0:
		next.stage, next.reason = c.stage-1, StepBack
	case verdict == "" && !wasLight:
		next.stage++
	}
	return next
}
