// Package feed publishes calendars that people subscribe to: each club's public one, and each person's own.
package feed

import (
	"time"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/notify"
	"dayloom/internal/plan"
	"dayloom/internal/routine"
	"dayloom/internal/secret"
)

const refreshInterval = time.Hour

type Service struct {
	db       *db.DB
	keys     *secret.Keys
	notices  *notify.Service
	bookings *booking.Service
	plans    *plan.Service
	routines *routine.Service
}

func New(database *db.DB, keys *secret.Keys, notices *notify.Service, bookings *booking.Service, plans *plan.Service, routines *routine.Service) *Service {
	return &Service{db: database, keys: keys, notices: notices, bookings: bookings, plans: plans, routines: routines}
}
