package calendar_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

// slot is when a date is, within its week.
type slot struct{ weekday, hour int }

type dateValues struct {
	slot         slot
	title, court string
}

// modelDate is one week of a series. The model knows nothing of parts or splits: a date has the values that its series
// gives it, and its own, which follow those until they are changed for that date alone.
type modelDate struct {
	id         string
	usual, own dateValues
	isExcluded bool
}

func startOf(week int, s slot) time.Time {
	return At("2027-01-11T00:00:00Z").AddDate(0, 0, 7*week+s.weekday).Add(time.Duration(s.hour) * time.Hour)
}

type seriesModel struct {
	*Club
	event  *Event
	courts []string
	dates  []modelDate
	random *rand.Rand
}

// setField changes one field of the dates from first on, as an edit made from the chosen date does.
func setField[T comparable](dates []modelDate, first, chosen int, field func(*dateValues) *T, change func(T) T) {
	for i := first; i < len(dates); i++ {
		usual, own := field(&dates[i].usual), field(&dates[i].own)
		follows := i == chosen || *own == *usual
		if *usual = change(*usual); follows {
			*own = *usual
		}
	}
}

func edit[T comparable](m *seriesModel, scope string, chosen int, body JSON, field func(*dateValues) *T, change func(T) T) {
	m.Owner.API("PATCH", m.event.API, m.target(scope, chosen).With(body)).Want(200)
	switch scope {
	case "this":
		own := field(&m.dates[chosen].own)
		*own = change(*own)
	case "following":
		setField(m.dates, chosen, chosen, field, change)
	default:
		setField(m.dates, 0, chosen, field, change)
	}
}

func (m *seriesModel) target(scope string, chosen int) JSON {
	return Scoped(scope, Occurrence{ID: m.dates[chosen].id})
}

// step makes one random change, both through the API and in the model, and says what it was.
func (m *seriesModel) step() string {
	var live []int
	for i, date := range m.dates {
		if !date.isExcluded {
			live = append(live, i)
		}
	}
	chosen := live[m.random.IntN(len(live))]
	scope := []string{"this", "following", "following", "all"}[m.random.IntN(4)]
	date := m.dates[chosen]
	slotOf := func(v *dateValues) *slot { return &v.slot }
	kind := []string{"title", "court", "hour", "weekday", "end", "cancel", "undo"}[m.random.IntN(7)]
	switch {
	case kind == "title":
		title := fmt.Sprint("Title ", m.random.IntN(3))
		edit(m, scope, chosen, JSON{"title": title}, func(v *dateValues) *string { return &v.title }, func(string) string { return title })
	case kind == "court":
		court := m.courts[m.random.IntN(len(m.courts))]
		edit(m, scope, chosen, OnCourts(court), func(v *dateValues) *string { return &v.court }, func(string) string { return court })
	case kind == "hour" && (scope == "this" || date.own.slot.weekday == date.usual.slot.weekday):
		hour := 17 + m.random.IntN(3)
		body := JSON{"start": startOf(chosen, slot{date.own.slot.weekday, hour})}
		edit(m, scope, chosen, body, slotOf, func(s slot) slot { return slot{s.weekday, hour} })
	case kind == "weekday" && date.own.slot == date.usual.slot:
		weekday := (date.own.slot.weekday + 1 + m.random.IntN(4)) % 5
		body := JSON{"start": startOf(chosen, slot{weekday, date.own.slot.hour})}
		edit(m, scope, chosen, body, slotOf, func(s slot) slot { return slot{weekday, s.hour} })
	case kind == "end" && scope != "this":
		m.endAfter(scope, chosen, chosen+1+m.random.IntN(6))
	case kind == "cancel" && scope == "this" && len(live) > 2:
		m.Owner.API("DELETE", m.event.API, m.target(scope, chosen)).Want(204)
		m.dates[chosen].isExcluded = true
	case kind == "cancel" && scope == "following" && chosen > live[0]:
		m.Owner.API("DELETE", m.event.API, m.target(scope, chosen)).Want(204)
		m.dates = m.dates[:chosen]
	case kind == "undo":
		m.Owner.API("DELETE", m.event.API, m.target(scope, chosen)).Want(204)
		m.Owner.API("POST", m.event.API+"/restore", JSON{"occurrence_id": date.id}).Want(200)
	default:
		return m.step()
	}
	return fmt.Sprint(kind, " ", scope, " ", chosen)
}

// endAfter makes the series this many weeks long. New dates are like the last one.
func (m *seriesModel) endAfter(scope string, chosen, weeks int) {
	rule := "FREQ=WEEKLY;UNTIL=" + startOf(weeks-1, slot{weekday: 6}).Format("20060102")
	m.Owner.API("PATCH", m.event.API, m.target(scope, chosen).With(JSON{"rrule": rule})).Want(200)
	last := m.dates[len(m.dates)-1].usual
	for len(m.dates) < weeks {
		m.dates = append(m.dates, modelDate{usual: last, own: last})
	}
	m.dates = m.dates[:weeks]
}

// compare also learns the ids of new dates, which must then never change.
func (m *seriesModel) compare() (got, want []string) {
	found := m.Dates(m.Owner)
	for _, date := range found {
		got = append(got, fmt.Sprint(date.Start.UTC(), date.Title, date.ResourceIDs, date.ID))
	}
	for week := range m.dates {
		date := &m.dates[week]
		if date.isExcluded {
			continue
		}
		if date.id == "" && len(want) < len(found) {
			date.id = found[len(want)].ID
		}
		want = append(want, fmt.Sprint(startOf(week, date.own.slot), date.own.title, []string{date.own.court}, date.id))
	}
	return got, want
}

func TestRandomChangesTreatASplitSeriesAsOne(t *testing.T) {
	t.Parallel()
	for seed := range uint64(8) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w := New(t)
			m := &seriesModel{Club: w.Club("home"), random: rand.New(rand.NewPCG(seed, 5))}
			m.courts = []string{m.Court("One"), m.Court("Two")}
			m.event = m.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 10).With(OnCourts(m.courts[0])))
			values := dateValues{slot{0, 18}, "Class", m.courts[0]}
			m.dates = slices.Repeat([]modelDate{{usual: values, own: values}}, 10)
			var steps []string
			for range 60 {
				if got, want := m.compare(); !slices.Equal(got, want) {
					t.Fatalf("after %q\n got %q\nwant %q", steps, got, want)
				}
				steps = append(steps, m.step())
			}
			w.CheckInvariants()
		})
	}
}
