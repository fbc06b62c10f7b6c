// Package api is the JSON API. It takes bearer tokens only, never cookies, so it needs no CSRF protection.
package api

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/announcement"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/credit"
	"dayloom/internal/desk"
	"dayloom/internal/exchange/export"
	"dayloom/internal/exchange/feed"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/paperwork"
	"dayloom/internal/plan"
	"dayloom/internal/quota"
	"dayloom/internal/report"
	"dayloom/internal/routine"
	"dayloom/internal/timetable"
	"dayloom/internal/training"
	"dayloom/web/request"
)

const (
	Prefix   = "/api/v1"
	pageSize = 500
)

// Config is what Mount wires together.
type Config struct {
	Imports    *importer.Service
	Exports    *export.Service
	Feeds      *feed.Service
	Timetables *timetable.Service
	Reports    *report.Service
	Notices    *notify.Service

	Now       func() time.Time
	Accounts  *account.Service
	Clubs     *club.Service
	Family    *family.Service
	Paperwork *paperwork.Service
	Quotas    *quota.Service

	Announcements *announcement.Service
	Desk          *desk.Service
	Calendar      *calendar.Service
	Bookings      *booking.Service
	Plans         *plan.Service
	Training      *training.Service
	Coaching      *coaching.Service

	Credits     *credit.Service
	Memberships *membership.Service
	Billing     *billing.Service
	Routines    *routine.Service
}

// routes are the doors of the API. Paths on those from club on are under /clubs/:club.
type routes struct {
	anyone, user                      request.Router
	club, member, coach, staff, owner request.Router
}

func Mount(e *echo.Echo, cfg Config) {
	anyone := request.NewRouter(e).Under(Prefix).With(authenticate(cfg.Accounts))
	inClub := anyone.Under("/clubs/:club").With(request.EnterClub(cfg.Clubs))
	r := routes{
		anyone: anyone,
		user:   anyone.With(request.RequireUser),
		club:   inClub,
		member: inClub.With(request.RequireRole(club.Member)),
		coach:  inClub.With(request.RequireRole(club.Coach)),
		staff:  inClub.With(request.RequireRole(club.Staff)),
		owner:  inClub.With(request.RequireRole(club.Owner)),
	}
	anyone.GET("/openapi.json", serveDescription)
	clubRoutes{cfg.Clubs, cfg.Calendar}.mount(r)
	peopleRoutes{cfg.Clubs}.mount(r)
	meRoutes{cfg.Accounts, cfg.Notices, cfg.Exports}.mount(r)
	securityRoutes{cfg.Accounts}.mount(r)
	syncRoutes{cfg.Feeds, cfg.Timetables}.mount(r)
	exchangeRoutes{cfg.Now, cfg.Imports, cfg.Exports, cfg.Reports}.mount(r)
	deskRoutes{cfg.Calendar, cfg.Bookings, cfg.Notices}.mount(r)
	familyRoutes{cfg.Family}.mount(r)
	quotaRoutes{cfg.Quotas}.mount(r)
	announcementRoutes{cfg.Announcements}.mount(r)
	paperworkRoutes{cfg.Paperwork}.mount(r)
	personRoutes{cfg.Clubs, cfg.Desk, cfg.Billing}.mount(r)
	private := r // A guardian reaches a dependant's plans and routines through the same routes.
	private.user = r.user.With(actForDependant(cfg.Family))
	routineRoutes{cfg.Routines, cfg.Plans}.mount(private)
	courseRoutes{cfg.Routines}.mount(private)
	planRoutes{cfg.Plans}.mount(private)
	trainingRoutes{cfg.Training, cfg.Plans}.mount(private)
	coachingRoutes{cfg.Coaching}.mount(private)
	resourceRoutes{cfg.Calendar, cfg.Bookings}.mount(r)
	eventRoutes{cfg.Calendar, cfg.Bookings}.mount(r)
	occurrenceRoutes{cfg.Calendar}.mount(r)
	registrationRoutes{cfg.Bookings, cfg.Billing}.mount(r)
	quoteRoutes{cfg.Calendar, cfg.Bookings}.mount(r)
	productRoutes{cfg.Billing, cfg.Memberships}.mount(r)
	orderRoutes{cfg.Billing}.mount(r)
	membershipRoutes{cfg.Memberships, cfg.Billing}.mount(r)
	creditRoutes{cfg.Credits}.mount(r)
	mountWebhooks(e, cfg.Clubs, cfg.Billing)
}

// authenticate lets a request without a token through as signed out, but refuses a token that is no good.
func authenticate(accounts *account.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if c.Request().Header.Get(echo.HeaderAuthorization) != "" {
				session, err := accounts.SessionOfBearer(c.Request().Context(), request.BearerToken(c))
				if err != nil {
					return err
				}
				request.SetSession(c, session)
			}
			return next(c)
		}
	}
}

type errorReply struct {
	Error errorJSON `json:"error"`
}

type errorJSON struct {
	Code      string         `json:"code"`
	Message   string         `json:"message"`
	Fields    []fieldJSON    `json:"fields"`
	Conflicts []conflictJSON `json:"conflicts,omitempty"`
	Reason    plan.Reason    `json:"reason,omitempty"`
}

type fieldJSON struct {
	Path    string `json:"path"`
	Message string `json:"message"`
}

type conflictJSON struct {
	Start      time.Time  `json:"start"`
	End        time.Time  `json:"end"`
	ResourceID *uuid.UUID `json:"resource_id"` // null when it is the coach who is busy
	InTheWay   string     `json:"in_the_way,omitempty"`
}

func WriteError(c echo.Context, err error) error {
	status, refusal := request.Explain(c, err)
	l := request.Locale(c)
	body := errorJSON{Code: refusal.Code, Message: refusal.Text(l), Fields: []fieldJSON{}}
	for _, field := range refusal.Fields {
		body.Fields = append(body.Fields, fieldJSON{field.Path, field.Text(l)})
	}
	if clash, clashed := errors.AsType[*calendar.ClashError](err); clashed {
		for _, conflict := range clash.Conflicts {
			body.Conflicts = append(body.Conflicts, conflictJSON{conflict.Span.Start, conflict.Span.End, conflict.ResourceID, conflict.InTheWay})
		}
	}
	if limit, limited := errors.AsType[*plan.LimitError](err); limited {
		body.Reason = limit.Reason
	}
	if status == http.StatusUnauthorized {
		c.Response().Header().Set(echo.HeaderWWWAuthenticate, "Bearer")
	}
	return c.JSON(status, errorReply{body})
}

type list[T any] struct {
	Items []T     `json:"items"`
	Next  *string `json:"next"`
}

// each converts every item. The result is never nil, so that it is [] in JSON.
func each[S, T any](items []S, convert func(S) T) []T {
	converted := make([]T, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// listOf is a list that is short enough to come whole.
func listOf[S, T any](items []S, convert func(S) T) list[T] {
	return list[T]{Items: each(items, convert)}
}

func pagedList[S, T any](page db.Paged[S], convert func(S) T) list[T] {
	reply := listOf(page.Items, convert)
	if page.HasNext {
		reply.Next = new(strconv.Itoa(page.Number + 1))
	}
	return reply
}

var errBadCursor = fault.BadField("cursor", i18n.T("invalid.wrong_form", "field", "cursor"))

// pageOf reads the cursor that pagedList gave.
func pageOf(c echo.Context) (db.Page, error) {
	number, err := strconv.ParseUint(cmp.Or(c.QueryParam("cursor"), "0"), 10, 16)
	if err != nil {
		return db.Page{}, errBadCursor
	}
	return db.Page{Number: int(number), Size: pageSize}, nil
}

// noContent answers a deletion.
func noContent(c echo.Context, err error) error {
	if err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}

// savedStatus is 201 for a POST that creates, and 200 for a change.
func savedStatus(c echo.Context) int {
	if c.Request().Method == http.MethodPost {
		return http.StatusCreated
	}
	return http.StatusOK
}
