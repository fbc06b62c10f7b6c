package calendar_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

// splitSeries is six Mondays at 18:00 from 11 January, on one court, which were changed from the fourth on.
type splitSeries struct {
	*Club
	w            *World
	first, later *Event
	dates        []Occurrence
	court        string
}

var laterHour = JSON{"title": "Later", "start": "2027-02-01T19:00:00Z"}

func newSplitSeries(t *testing.T, series, fromFourth JSON) splitSeries {
	t.Helper()
	w := New(t)
	t.Cleanup(func() { // The test's own context has ended by then.
		Equal(t, "broken promises", BrokenInvariants(context.Background(), w.DB.Pool, w.Clock.Now()), nil)
	})
	s := splitSeries{Club: w.Club("home"), w: w}
	s.court = s.Court("Court")
	s.first = s.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 6).With(OnCourts(s.court)).With(series))
	s.dates = s.first.Dates()
	s.later = s.EventByID(s.edit("following", 3, fromFourth).Want(200).ID())
	return s
}

func (s splitSeries) edit(scope string, date int, change JSON) *Reply {
	return s.Owner.API("PATCH", s.first.API, Scoped(scope, s.dates[date]).With(change))
}

func (s splitSeries) cancel(scope string, date int) {
	s.Owner.API("DELETE", s.first.API, Scoped(scope, s.dates[date])).Want(204)
}

func (s splitSeries) starts() []string { return Starts(s.Dates(s.Owner)) }

func (s splitSeries) page(action, scope string, date int) *Page {
	return s.Owner.Open(s.first.Path + action + "?scope=" + scope + "&occurrence_id=" + s.dates[date].ID)
}

func TestCancellingReachesAcrossASplit(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	ana := s.Member("Ana")
	ana.Book(s.dates[4])

	deleted := s.page("/delete", "following", 1).Shows("This cancels 5 dates", "Later Mon 1 Feb 2027, 19:00–20:00", "Ana").Press("Yes, cancel it", nil)
	Equal(t, "what remains", s.starts(), []string{"01-11 18:00"})
	Equal(t, "notices", ana.Notices(), []string{"Booked: Later", "Cancelled: Later"})

	deleted.Press("Restore", nil)
	Equal(t, "restored", ids(s.Dates(ana)), ids(s.dates))
	ana.TryToBook(s.dates[4]).WantError(409, "ALREADY_REGISTERED")
}

func TestRestoringBringsBackOneCancellationOnly(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.cancel("following", 5)
	s.cancel("following", 1)
	s.Owner.API("POST", s.first.API+"/restore", JSON{"occurrence_id": s.dates[1].ID}).Want(200)
	Equal(t, "dates", ids(s.Dates(s.Owner)), ids(s.dates[:5]))

	s.cancel("all", 4)
	Equal(t, "after cancelling all", len(s.starts()), 0)
	s.Owner.API("POST", s.later.API+"/restore", nil).Want(200)
	Equal(t, "an event id alone", ids(s.Dates(s.Owner)), ids(s.dates[3:5]))
}

func TestAnEventIDAloneReachesOnlyThatEvent(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.Owner.API("PATCH", s.first.API, JSON{"title": "Early", "scope": "all"}).Want(200)
	Equal(t, "titles", titlesOf(s.Dates(s.Owner)), []string{"Early", "Early", "Early", "Later", "Later", "Later"})
	s.Owner.Open(s.first.Path + "/delete").Shows("only one part of a longer series")
	s.Owner.API("DELETE", s.first.API, nil).Want(204)
	Equal(t, "dates", ids(s.Dates(s.Owner)), ids(s.dates[3:]))
}

func TestTimesAndRulesReachAcrossASplit(t *testing.T) {
	t.Parallel()
	onTuesdays := JSON{"start": "2027-02-02T19:00:00Z"}
	for name, c := range map[string]struct {
		fromFourth JSON
		scope      string
		date       int
		change     JSON
		want       []string
		keptIDs    int
	}{
		"a new hour": {
			laterHour, "following", 1,
			JSON{"start": "2027-01-18T20:00:00Z"},
			[]string{"01-11 18:00", "01-18 20:00", "01-25 20:00", "02-01 20:00", "02-08 20:00", "02-15 20:00"},
			6,
		},
		"the hour that the date has already": {
			laterHour, "all", 4,
			JSON{"start": "2027-02-08T19:00:00Z"},
			[]string{"01-11 19:00", "01-18 19:00", "01-25 19:00", "02-01 19:00", "02-08 19:00", "02-15 19:00"},
			6,
		},
		"a week later, into the next part's time": {
			JSON{"title": "Later"},
			"all", 0,
			JSON{"start": "2027-01-18T18:00:00Z"},
			[]string{"01-18 18:00", "01-25 18:00", "02-01 18:00", "02-08 18:00", "02-15 18:00", "02-22 18:00"},
			6,
		},
		"a new day, for a part on a day of its own": {
			onTuesdays, "following", 1,
			JSON{"start": "2027-01-20T18:00:00Z"},
			[]string{"01-11 18:00", "01-20 18:00", "01-27 18:00", "02-03 19:00", "02-10 19:00", "02-17 19:00"},
			6,
		},
		"another zone": {
			laterHour, "following", 2,
			JSON{"timezone": "Europe/Madrid"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 17:00", "02-01 18:00", "02-08 18:00", "02-15 18:00"},
			6,
		},
		"fewer dates": {
			laterHour, "following", 1,
			JSON{"rrule": "FREQ=WEEKLY;COUNT=3"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 19:00"},
			4,
		},
		"too few for the chosen part": {laterHour, "all", 4, JSON{"rrule": "FREQ=WEEKLY;COUNT=2"}, []string{"01-11 18:00", "01-18 18:00"}, 2},
		"more dates": {
			onTuesdays, "all", 0,
			JSON{"rrule": "FREQ=WEEKLY;BYDAY=MO;COUNT=7"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-02 19:00", "02-09 19:00", "02-16 19:00", "02-23 19:00"},
			6,
		},
		"an end date": {
			laterHour, "following", 2,
			JSON{"rrule": "FREQ=WEEKLY;UNTIL=20270208"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 19:00", "02-08 19:00"},
			5,
		},
		"a new pattern": {
			laterHour, "following", 2,
			JSON{"rrule": "FREQ=WEEKLY;BYDAY=MO,TH;COUNT=5"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "01-28 18:00", "02-01 19:00", "02-04 19:00", "02-08 19:00"},
			5,
		},
		"every other week": {
			laterHour, "all", 1, JSON{"rrule": "FREQ=WEEKLY;INTERVAL=2;COUNT=3"}, []string{"01-11 18:00", "01-25 18:00", "02-08 19:00"}, 3,
		},
		"no rule": {laterHour, "following", 1, JSON{"rrule": nil}, []string{"01-11 18:00", "01-18 18:00"}, 2},
		"exdates": {
			laterHour, "all", 0,
			JSON{"exdates": []string{"2027-01-18", "2027-02-08", "2027-02-15T19:00:00Z"}},
			[]string{"01-11 18:00", "01-25 18:00", "02-01 19:00"},
			3,
		},
		"a part's own rule, sent back": {
			laterHour, "all", 0,
			JSON{"rrule": "FREQ=WEEKLY;COUNT=3"},
			[]string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 19:00", "02-08 19:00", "02-15 19:00"},
			6,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSplitSeries(t, nil, c.fromFourth)
			before := s.starts()
			s.edit(c.scope, c.date, c.change.With(JSON{"dry_run": true})).Want(200)
			Equal(t, "after a dry run", s.starts(), before)
			s.edit(c.scope, c.date, c.change).Want(200)
			Equal(t, "starts", s.starts(), c.want)
			kept := slices.DeleteFunc(ids(s.Dates(s.Owner)), func(id string) bool { return !slices.Contains(ids(s.dates), id) })
			Equal(t, "dates that kept their id", len(kept), c.keptIDs)
		})
	}
}

func TestEveryPartTakesWhatChangesAndKeepsTheRest(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, Places(4), laterHour)
	other, coach := s.Court("Other"), s.Add(club.Coach, "Cora")
	price := AddProduct(s.Club, "CALENDAR_EVENT", 1500)
	s.edit("this", 5, Places(9)).Want(200)
	s.edit("following", 1, OnCourts(other).With(Places(2)).With(JSON{"coach_id": coach.ID, "product_id": price})).Want(200)

	after := s.Dates(s.Owner)
	Equal(t, "places", PlacesLeft(after), []int{4, 2, 2, 2, 2, 9})
	Equal(t, "titles", titlesOf(after), []string{"Class", "Class", "Class", "Later", "Later", "Later"})
	Equal(t, "the last one's court", after[5].ResourceIDs, []string{other})
	Equal(t, "priced", s.w.Count("SELECT count(*) FROM occurrences o JOIN events e ON e.id = o.source_id WHERE e.product_id = $1", price), 5)
	Equal(t, "coached", s.w.Count("SELECT count(*) FROM occurrences WHERE coach_id = $1", coach.ID), 5)
	Equal(t, "the coach's notices", len(coach.Notices()), 1)
	Equal(t, "lines of history", len(Items[struct{}](s.Owner.API("GET", s.first.API+"/history", nil))), 4)

	for _, member := range AddMembers(s.Club, 2) {
		GrantCredits(s.Club, member, 1, "2028-01-01T00:00:00Z")
		s.edit("all", 0, JSON{"credit_cost": 1}).Want(200)
		member.Book(s.dates[4])
	}
	s.edit("all", 0, Places(1)).WantError(409, "BELOW_TAKEN")
	Equal(t, "after the refusal", PlacesLeft(s.Dates(s.Owner)), []int{4, 2, 2, 2, 0, 9})
}

func TestClashesInAnyPartAreListedAndSkipped(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.Event(WeeklyClass("Other", "2027-01-25T20:00:00Z", 2).With(OnCourts(s.court)))
	move := JSON{"start": "2027-01-18T20:00:00Z"}
	s.page("/edit", "following", 1).Press("Save", Fields("start", "20:00", "end", "21:00")).Shows("Mon 25 Jan", "Mon 1 Feb", "nothing was saved")
	s.edit("following", 1, move.With(JSON{"skip_conflicts": true})).Want(200)
	Equal(t, "titles", titlesOf(s.Dates(s.Owner)), []string{"Class", "Class", "Other", "Other", "Later", "Later"})
}

func TestPartsThatWouldClashWithEachOtherAreRefused(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.Owner.API("PATCH", s.first.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=4"}).Want(200)
	s.edit("all", 0, JSON{"start": "2027-01-11T20:00:00Z"}).WantError(409, "CONFLICT")
	s.cancel("following", 4)
	Equal(t, "overlapping parts", s.starts(), []string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 18:00", "02-01 19:00"})
}

func TestADeletedPartStaysDeleted(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.edit("following", 5, JSON{"title": "Last"}).Want(200)
	s.Owner.API("DELETE", s.later.API, nil).Want(204)
	s.edit("following", 2, JSON{"rrule": "FREQ=WEEKLY;BYDAY=MO,TH;UNTIL=20270218"}).Want(200)
	Equal(t, "starts", s.starts(), []string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "01-28 18:00", "02-15 19:00", "02-18 19:00"})
}

func TestPartsThatAreOverKeepTheirDates(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	s.w.Clock.Set(s.dates[3].End.Add(24 * time.Hour))
	form := s.page("/edit", "all", 0)
	Equal(t, "the form starts from what is running", []string{form.Value("title"), form.Value("count")}, []string{"Later", "3"})
	form.Press("Save", Fields("title", "New", "start", "20:00", "end", "21:00")).Shows("Saved.")
	s.edit("all", 4, JSON{"start": "2027-02-09T21:00:00Z"}).Want(200)
	Equal(t, "starts", s.starts(), []string{"01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 19:00", "02-09 21:00", "02-16 21:00"})
	Equal(t, "titles", slices.Compact(titlesOf(s.Dates(s.Owner))), []string{"New"})
	s.cancel("all", 0)
	Equal(t, "after cancelling all", ids(s.Dates(s.Owner)), ids(s.dates[:4]))
}

func TestAnEndlessSeriesIsLaidOutOnceWhenAnEditMovesTheHorizon(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, JSON{"rrule": "FREQ=WEEKLY"}, laterHour)
	s.edit("following", 1, JSON{"rrule": "FREQ=WEEKLY;COUNT=150"}).Want(200)
	Equal(t, "dates", s.w.Count("SELECT count(*) FROM occurrences WHERE cancelled_at IS NULL"), 151)
}

func TestACoachReachesOnlyTheirOwnParts(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	cora, dan := c.Add(club.Coach, "Cora"), c.Add(club.Coach, "Dan")
	event := c.Event(WeeklyClass("Lesson", "2027-01-11T18:00:00Z", 6).With(JSON{"event_type": "COACHING_SLOT", "coach_id": cora.ID}))
	dates := event.Dates()
	c.Owner.API("PATCH", event.API, Scoped("following", dates[2]).With(JSON{"coach_id": dan.ID})).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("following", dates[4]).With(JSON{"coach_id": cora.ID})).Want(200)

	cora.API("PATCH", event.API, Scoped("all", dates[2]).With(JSON{"title": "Mine"})).Want(403)
	cora.API("PATCH", event.API, Scoped("all", dates[0]).With(JSON{"title": "Mine"})).Want(200)
	Equal(t, "titles", titlesOf(c.Dates(c.Owner)), []string{"Mine", "Mine", "Lesson", "Lesson", "Mine", "Mine"})
	cora.Open(event.Path+"/delete?scope=following&occurrence_id="+dates[1].ID).Shows("not yours to change").Press("Yes, cancel it", nil)
	Equal(t, "titles", titlesOf(c.Dates(c.Owner)), []string{"Mine", "Lesson", "Lesson"})
}

func TestAFormIsStaleOnceAnyPartHasChanged(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	form := s.page("/edit", "following", 1)
	s.Owner.API("PATCH", s.later.API, JSON{"title": "Somebody else's"}).Want(200)
	form.Press("Save", Fields("title", "Mine")).Shows("while you were editing").Press("Save", nil).Shows("Saved.")
	Equal(t, "titles", slices.Compact(titlesOf(s.Dates(s.Owner))), []string{"Class", "Mine"})

	version := As[struct{ Version int }](s.Owner.API("GET", s.first.API, nil)).Version
	s.edit("all", 0, JSON{"title": "Old", "version": version - 1}).WantError(409, "STALE")
	s.edit("all", 0, JSON{"title": "Current", "version": version}).Want(200)
}

func TestPagesShowASplitSeriesAsOne(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, laterHour)
	before := s.starts()
	for scope, count := range map[string]string{"following": "5", "all": "6"} {
		form := s.page("/edit", scope, 1).Shows("have been changed before")
		Equal(t, scope+" count", form.Value("count"), count)
		form.Press("Save", nil).Shows("Saved.")
		Equal(t, "after saving it untouched", s.starts(), before)
	}
	s.Owner.Open(s.later.Path).Shows("The whole series").Follow("Change every part").Press("Save", Fields("count", "7")).Shows("Saved.")
	Equal(t, "one more date", s.starts(), append(before, "02-22 19:00"))
	s.Owner.Open(s.PageOf(s.dates[4])).Shows("7 times")

	s.Owner.Open(s.first.Path+"/move?scope=following&date=2027-01-25&start_time=07:00&occurrence_id="+s.dates[2].ID).Press("Move event", nil)
	Equal(t, "dragged", s.starts()[1:4], []string{"01-18 18:00", "01-25 07:00", "02-01 07:00"})
}

func TestALastPartOfOneDateIsStillInTheSeries(t *testing.T) {
	t.Parallel()
	s := newSplitSeries(t, nil, JSON{"rrule": nil})
	s.page("/edit", "this", 3).Press("Save", Fields("title", "Final")).Shows("Saved.")
	Equal(t, "titles", titlesOf(s.Dates(s.Owner)), []string{"Class", "Class", "Class", "Final"})
	s.edit("all", 3, JSON{"start": "2027-02-01T20:00:00Z"}).Want(200)
	Equal(t, "starts", s.starts(), []string{"01-11 20:00", "01-18 20:00", "01-25 20:00", "02-01 20:00"})
	s.page("/delete", "this", 3).Shows("This cancels 1 date").Follow("All dates").Shows("This cancels 4 dates")
}

func TestASplitLeagueIsRefundedAndToldOnce(t *testing.T) {
	t.Parallel()
	for scope, wantBack := range map[string]int{"following": 5, "all": 6} {
		t.Run(scope, func(t *testing.T) {
			t.Parallel()
			s := newSplitSeries(t, JSON{"registration_type": "PER_SERIES", "credit_cost": 6}, JSON{"start": "2027-02-01T19:00:00Z"})
			ana := s.Member("Ana")
			GrantCredits(s.Club, ana, 6, "2028-01-01T00:00:00Z")
			ana.Book(s.dates[0])
			told := len(ana.Notices())
			s.cancel(scope, 1)
			Equal(t, "new notices", ana.Notices()[told:], []string{"Cancelled: Class"})
			refunds := "SELECT count(*) FROM credit_ledger WHERE order_id IS NOT NULL AND change > 0"
			Equal(t, "refunds", s.w.Count(refunds), 1)
			Equal(t, "credits used", CreditsOf(s.Club, ana).Consumed(), []int{6 - wantBack})
		})
	}
}
