package db_test

import (
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

// visibleTitles asks for everybody's private rows, with no filter but the database's own.
func visibleTitles(w *World, viewer *Person) (titles []string) {
	w.Must(w.DB.AsCoach(w.T.Context(), viewer.ID, func(tx *db.Tx) error {
		const query = `SELECT array_agg(title) FROM (
			SELECT title FROM plan_sessions UNION SELECT title FROM appointments UNION SELECT plan_data::text FROM user_plans) seen`
		return tx.Raw().QueryRow(w.T.Context(), query).Scan(&titles)
	}))
	return titles
}

func TestAQueryWithoutItsFilterShowsACoachOnlySharedWork(t *testing.T) {
	t.Parallel()
	for _, ending := range []string{"sharing stops", "the coach is removed", "the person leaves", "the class is long over"} {
		t.Run(ending, func(t *testing.T) {
			t.Parallel()
			w := On(t, ownedBy(t, "NOCREATEROLE"))
			c := w.Club("home")
			coach, ana := c.Add(club.Coach, "Cal"), c.Member("Ana")
			ana.Book(c.Event(Class("Maths", "2027-01-05T10:00:00Z").With(JSON{"coach_id": coach.ID})).Dates()[0])
			ana.MakePlan(Evenings(600))
			ana.MakeAppointment("Dentist", At("2027-01-06T12:00:00Z"), time.Hour)
			ana.API("PUT", c.API+"/me/plan-sharing", JSON{"shared": true}).Want(200)
			coach.API("POST", c.API+"/assignments", JSON{"title": "Workbook", "total_min": 60, "user_ids": []uuid.UUID{ana.ID}}).Want(201)

			Equal(t, "her coach sees", visibleTitles(w, coach), []string{"Workbook"})
			Equal(t, "staff see", visibleTitles(w, c.Owner), []string{"Workbook"})
			Equal(t, "another coach sees", visibleTitles(w, c.Add(club.Coach, "Dee")), nil)
			Equal(t, "another club sees", visibleTitles(w, w.Club("away").Owner), nil)
			switch ending {
			case "sharing stops":
				ana.API("PUT", c.API+"/me/plan-sharing", JSON{"shared": false}).Want(200)
			case "the coach is removed":
				c.Owner.API("PATCH", c.API+"/members/"+coach.ID.String(), JSON{"role": "member"}).Want(200)
			case "the person leaves":
				c.Owner.API("DELETE", c.API+"/members/"+ana.ID.String(), nil).Want(204)
			default:
				w.Clock.Set(At("2027-06-01T00:00:00Z"))
			}
			Equal(t, "afterwards her coach sees", visibleTitles(w, coach), nil)
		})
	}
}
