package site

import (
	"dayloom/internal/account"
	"dayloom/internal/announcement"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/credit"
	"dayloom/internal/demo"
	"dayloom/internal/desk"
	"dayloom/internal/exchange/export"
	"dayloom/internal/exchange/feed"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/family"
	"dayloom/internal/hosting"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/paperwork"
	"dayloom/internal/plan"
	"dayloom/internal/quota"
	"dayloom/internal/report"
	"dayloom/internal/routine"
	"dayloom/internal/sentform"
	"dayloom/internal/timetable"
	"dayloom/internal/training"
	"dayloom/internal/upkeep"
)

// Services are the operations that pages call. Each group of handlers keeps only those that it uses.
type Services struct {
	Imports    *importer.Service
	Exports    *export.Service
	Feeds      *feed.Service
	Timetables *timetable.Service
	Reports    *report.Service

	Accounts  *account.Service
	Clubs     *club.Service
	Family    *family.Service
	Paperwork *paperwork.Service
	Quotas    *quota.Service
	Desk      *desk.Service
	Calendar  *calendar.Service
	Bookings  *booking.Service
	Plans     *plan.Service
	Training  *training.Service
	Coaching  *coaching.Service
	Routines  *routine.Service
	Notices   *notify.Service
	SentForms *sentform.Service
	Demo      *demo.Loader

	Announcements *announcement.Service

	Credits     *credit.Service
	Memberships *membership.Service
	Billing     *billing.Service
	Upkeep      *upkeep.Runner
	Hosting     *hosting.Service
}
