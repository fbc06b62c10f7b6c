package api

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/pricing"
	"dayloom/web/request"
)

// quoteRoutes say what a booking would cost, and store nothing.
type quoteRoutes struct {
	calendar *calendar.Service
	bookings *booking.Service
}

func (h quoteRoutes) mount(r routes) {
	r.anyone.GET("/occurrences/:id/quote", h.place)
	r.club.GET("/hire-quote", h.hire)
}

type quoteJSON struct {
	Amount   int64            `json:"amount"`
	Currency string           `json:"currency"`
	Credits  int              `json:"credits"`
	PaysWith pricing.PaysWith `json:"pays_with"`
	Lines    []quoteLineJSON  `json:"lines"`
}

type quoteLineJSON struct {
	Text   string `json:"text"`
	Amount int64  `json:"amount"`
}

func writeQuote(c echo.Context, quote pricing.Result) error {
	lines := each(quote.Lines, func(line pricing.Line) quoteLineJSON {
		return quoteLineJSON{line.Text(request.Locale(c)), line.Amount}
	})
	return c.JSON(http.StatusOK, quoteJSON{quote.Amount, quote.Currency, quote.Credits, quote.PaysWith, lines})
}

func (h quoteRoutes) place(c echo.Context) error {
	ctx := c.Request().Context()
	date, err := h.calendar.Detail(ctx, request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	req, err := h.bookings.RequestFor(ctx, date.Actor, request.QueryID(c, "for_user_id"))
	if err != nil {
		return err
	}
	quote, err := h.bookings.Quote(ctx, date, req)
	if err != nil {
		return err
	}
	return writeQuote(c, quote)
}

func (h quoteRoutes) hire(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	req, err := h.bookings.RequestFor(ctx, actor, request.QueryID(c, "for_user_id"))
	if err != nil {
		return err
	}
	if req.Hire, err = request.Hire(c); err != nil {
		return err
	}
	if req.Company, err = request.Company(c.QueryParams()); err != nil {
		return err
	}
	preview, err := h.bookings.PreviewHire(ctx, actor, req)
	if err != nil {
		return err
	}
	return writeQuote(c, preview.Quote)
}
