// Package planpages serves plans, their wizard and a person's own calendar.
package planpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/web/request"
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	planPages{s, use.Plans}.mount(r)
	sessionPages{s, use.Plans}.mount(r)
	wizardPages{s, use.Plans, use.Timetables}.mount(r)
	unlockPages{s, use.Plans}.mount(r)
	appointmentPages{s, use.Plans}.mount(r)
}

// owner is the person whose plans and appointments a request is about.
func owner(c echo.Context) account.User { return request.User(c) }
