package workout

import "dayloom/internal/span"

// Entry is one workout of the log.
type Entry struct {
	Date      span.Date
	Effort    int // from 1 to 10, or 0 if it was not given
	Exercises Performances
}

// Performances are the exercises of one workout, in the order in which they were done.
type Performances []Performance

// Performance is what was done of one exercise.
type Performance struct {
	Exercise string `json:"exercise"`
	Sets     []Set  `json:"sets"`
	Target   Target `json:"target,omitzero"`
}

// Target is what the workout asked for. It is zero for an exercise that was not planned.
type Target struct {
	Sets   int `json:"sets"`
	Amount int `json:"amount"` // repetitions, or seconds

	RunSeconds int `json:"run_seconds,omitempty"` // of each turn, in running and walking
}

func (s Step) Target() Target { return Target{s.Sets, s.Reps + s.Seconds, s.RunSeconds} }

// Set is one that was done.
type Set struct {
	Reps    int    `json:"reps,omitempty"`
	Seconds int    `json:"seconds,omitempty"`
	Weight  Weight `json:"grams,omitempty"`
	Metres  int    `json:"metres,omitempty"`
}

// SteadyMinutes is the longest unbroken effort among them that says what the person can do towards a goal.
func (all Performances) SteadyMinutes(goal Goal) int {
	longest := 0
	for _, p := range all {
		for _, set := range p.Sets {
			switch {
			case p.Exercise == easyRun, p.Exercise == steadyMachine && !goal.IsRunning():
				longest = max(longest, set.Seconds)
			case p.Exercise == runWalk && goal.IsRunning():
				longest = max(longest, min(set.Seconds, p.Target.RunSeconds))
			}
		}
	}
	return min(longest/60, MaxCardioMinutes)
}
