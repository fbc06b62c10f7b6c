package coaching_test

import (
	"strconv"
	"testing"

	"github.com/google/uuid"

	. "dayloom/internal/testkit/apptest"
)

// Each student shares a plan of five goals over three months.
func BenchmarkClass(b *testing.B) {
	for _, size := range []int{30, 300} {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			s := newSchool(b)
			plan := Evenings(1800, 1800, 1800, 1800, 1800).With(JSON{"period": JSON{"period_start": "2027-01-04", "period_end": "2027-04-03"}, "pacing": JSON{}})
			ids := make([]uuid.UUID, size)
			for i := range ids {
				ids[i] = s.student("Student "+strconv.Itoa(i), plan).ID
			}
			s.Exec("ANALYZE")
			post := func(route string, body JSON) func(*testing.B) {
				return func(b *testing.B) {
					for b.Loop() {
						s.coach.API("POST", s.club.API+route, body).Want(200)
					}
				}
			}
			b.Run("trial", post("/assignments", s.workbook().With(JSON{"dry_run": true})))
			b.Run("find time", post("/find-time", JSON{
				"user_ids": ids, "minutes": 60, "from": "2027-01-05", "to": "2027-02-01", "resource_ids": []string{s.club.Court("Room")},
			}))
		})
	}
}
