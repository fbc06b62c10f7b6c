package plan

import (
	"slices"

	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// baseRequest has the sessions that there are, and the goals as they were given.
func (l *layout) baseRequest() placement.Request {
	r := placement.Request{Schedule: l.schedule, Busy: l.taken(), Now: l.Now, Goals: slices.Clone(l.goals), Pacing: l.pacing}
	r.Fixed = make([]placement.Session, 0, len(l.Sessions))
	for _, c := range l.attendedClasses() {
		r.Classes = append(r.Classes, c.forEngine())
	}
	for _, s := range l.Sessions {
		if s.IsMadeUp {
			r.Skipped = append(r.Skipped, s.forEngine())
		} else {
			r.Fixed = append(r.Fixed, s.forEngine())
		}
	}
	return r
}

// taken is the time that planning keeps out of: commitments, and what the person has skipped or emptied by hand.
func (l *layout) taken() []span.Span {
	taken := slices.Concat(l.busy, l.keptFree, []span.Span{l.spared})
	for _, s := range l.Sessions {
		if s.IsMadeUp {
			taken = append(taken, s.Span())
		}
	}
	return taken
}

// grouping says how the work that is missing is put to the engine.
type grouping int

const (
	// byRun makes each run a goal of its own, so that no session has to jump over units that are done.
	byRun grouping = iota
	// byRunAnywhere also lets a short piece come before the other sessions of its run.
	byRunAnywhere
	// byGoal keeps the goals' indexes, for advice.
	byGoal
)

// piece is what one of the engine's goals stands for: some of a goal's runs, from first up to but without end.
type piece struct {
	goal, first, end int
}

// request asks for the displaced sessions, and for whatever work they and the others leave over.
func (l *layout) request(displaced []Session, how grouping) (placement.Request, []piece) {
	r, accounts := l.baseRequest(), l.ledger()
	r.Workouts, r.IsQuick = l.workoutsToPlace(), l.isMending
	pieces := piecesOf(accounts, how)
	pieceOf := func(s placement.Session, w placement.Work) int {
		at := accounts[s.Index].runOf(w)
		if at < 0 || at >= pieces[s.Index].first {
			return s.Index
		}
		return slices.Index(pieces, piece{s.Index, at, at + 1})
	}
	missing, held := make([]int, len(pieces)), make([]int, len(pieces)) // in seconds of work, and in minutes of sessions
	for i, pc := range pieces {
		missing[i] = goalAccount{runs: accounts[pc.goal].runs[pc.first:pc.end]}.missing()
	}
	r.Fixed = r.Fixed[:0]
	for _, s := range l.Sessions {
		block := s.forEngine()
		switch {
		case s.IsMadeUp:
			continue
		case !s.isStudy():
		case l.goals[s.Item].Daily == 0 && (s.Status == Done || how == byRunAnywhere):
			block.Index = removed // It only takes up time.
		default:
			block.Index = pieceOf(block, s.work())
			held[block.Index] += s.Minutes()
		}
		r.Fixed = append(r.Fixed, block)
	}
	for _, s := range displaced {
		block := s.forEngine()
		block.ID = s.ID.String()
		if s.isStudy() {
			if l.goals[s.Item].Daily > 0 { // A habit finds its own day again.
				continue
			}
			block.Index = pieceOf(block, s.work())
			missing[block.Index] -= s.work().Seconds()
			held[block.Index] += s.Minutes()
		}
		r.Displaced = append(r.Displaced, block)
	}
	r.Goals = make([]placement.Goal, len(pieces))
	for i, pc := range pieces {
		r.Goals[i] = l.goals[pc.goal]
		wanted := placement.MinutesFor(max(missing[i], 0))
		if !r.Goals[i].IsEndless() {
			r.Goals[i].Minutes = held[i] + wanted
		}
		if isGap := i >= len(accounts); isGap && wanted > 0 { // If it makes one block, it goes to the nearest room.
			soon := span.Span{Start: l.Now, End: l.Now.Add(minutes(wanted))}
			r.Displaced = append(r.Displaced, placement.Session{Span: soon, Kind: placement.Study, Index: i})
		}
	}
	return r, pieces
}

// piecesOf gives each goal's index to its last run. The runs before that, which are gaps among done sessions, come
// after all the goals. A habit is one piece, since it has one session a day.
func piecesOf(accounts []goalAccount, how grouping) []piece {
	pieces := make([]piece, len(accounts))
	for i, a := range accounts {
		pieces[i] = piece{goal: i, end: len(a.runs)}
		if how == byGoal || a.goal.Daily > 0 {
			continue
		}
		for gap := range len(a.runs) - 1 {
			pieces[i].first++
			pieces = append(pieces, piece{i, gap, gap + 1})
		}
	}
	return pieces
}

// place keeps the sessions that there are, and adds the displaced ones and whatever work they all leave over.
func (l *layout) place(displaced []Session, how grouping) {
	displaced = l.followClasses(displaced)
	request, pieces := l.request(displaced, how)
	before := make(map[string]Session, len(displaced))
	for _, s := range displaced {
		before[s.ID.String()] = s
	}
	fresh := make([][]Session, len(pieces))
	for _, block := range placement.Place(request).Sessions {
		s := l.newSession(block)
		was, isDisplaced := before[block.ID]
		switch {
		case isDisplaced:
			s.ID, s.Item, s.WorkFrom, s.WorkTo, s.MinutesSpent = was.ID, was.Item, was.WorkFrom, was.WorkTo, was.MinutesSpent
		case s.Kind == placement.Study:
			s.Item = pieces[block.Index].goal
			fresh[block.Index] = append(fresh[block.Index], s)
			continue
		}
		l.Sessions = append(l.Sessions, s)
	}
	var filled []Session
	accounts := l.ledger()
	for i, pc := range pieces {
		filled = append(filled, l.shareOut(accounts[pc.goal].runs[pc.first:pc.end], fresh[i])...)
	}
	l.Sessions = append(l.Sessions, filled...)
	l.sort()
}

// shareOut gives new sessions the work that these runs are missing. It rounds on the running total, so that an odd
// pace loses no unit.
func (l *layout) shareOut(runs []run, sessions []Session) (filled []Session) {
	missing := make([]int, len(runs))
	for i, r := range runs {
		missing[i] = max(r.missing(), 0)
	}
	elapsed, wanted := 0, goalAccount{runs: runs}.missing()
	for _, s := range sessions {
		goal := l.goals[s.Item]
		size := goal.WorkIn(elapsed+s.Minutes(), l.pacing) - goal.WorkIn(elapsed, l.pacing)
		elapsed += s.Minutes()
		if goal.IsEndless() {
			s.WorkTo = size
		} else if i := slices.IndexFunc(missing, func(seconds int) bool { return seconds > 0 }); i >= 0 {
			if size > missing[i] || elapsed*60 >= wanted && len(runs) == 1 {
				size = missing[i]
			}
			s.setWork(placement.Work{From: runs[i].From, To: runs[i].From + size})
			missing[i] -= size
		}
		if !s.work().IsEmpty() {
			filled = append(filled, s)
		}
	}
	return filled
}

// takeDisplaced removes the sessions that something now lies on.
func (l *layout) takeDisplaced() []Session {
	return l.take(func(s Session) bool { return s.mayMove(l.Now) && span.OverlapsAny(l.busy, s.Span()) })
}

// placeDisplaced moves only the sessions that something now lies on, and uses any room for work that had none.
func (l *layout) placeDisplaced() {
	displaced := l.followClasses(l.takeDisplaced())
	hasHabit := slices.ContainsFunc(l.goals, placement.Goal.IsEndless)
	if len(displaced) > 0 || hasHabit || l.missingMinutes() > 0 || l.UnplacedWorkouts() > 0 {
		l.place(displaced, byRun)
	}
	l.describe()
}

// placeAfresh lays out again everything that is not done, under way, or placed by hand. Missed study is made up on
// the way.
func (l *layout) placeAfresh() {
	l.loosen(func(Session) bool { return true })
	l.place(l.takeDisplaced(), byRun)
	l.describe()
}

// loosen gives up the matching sessions that may be laid out again, and the missed study among them.
func (l *layout) loosen(matches func(Session) bool) {
	l.take(func(s Session) bool { return s.isLoose(l.Now) && matches(s) })
	l.makeUp(func(s Session) bool { return s.Kind == placement.Study && matches(s) })
	l.trim()
}

// placeAfreshIfMoreFits leaves the sessions alone unless that gains something.
func (l *layout) placeAfreshIfMoreFits() {
	if l.missingMinutes() == 0 {
		return
	}
	other := l.fork()
	other.placeAfresh()
	l.adoptIfMoreFits(other)
}

// adoptIfMoreFits compares the minutes that are missing at each priority, from the highest down.
func (l *layout) adoptIfMoreFits(other *layout) {
	missing := func(of *layout) []int {
		byRank := make([]int, 2*placement.MaxPriority+1)
		for _, shortfall := range of.Unplaced() {
			byRank[placement.MaxPriority-l.goals[shortfall.Goal].Priority] += shortfall.Minutes
		}
		return byRank
	}
	if slices.Compare(missing(other), missing(l)) < 0 {
		l.Sessions = other.Sessions
	}
}

func (p *Plan) missingMinutes() (total int) {
	for _, shortfall := range p.Unplaced() {
		total += shortfall.Minutes
	}
	return total
}
