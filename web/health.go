package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"

	"dayloom/db"
)

var knownMethods = []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}

func mountHealth(e *echo.Echo, database *db.DB) {
	ready := func(c echo.Context) error {
		ctx, cancel := context.WithTimeout(c.Request().Context(), 2*time.Second)
		defer cancel()
		if database.Pool.Ping(ctx) != nil {
			return c.String(http.StatusServiceUnavailable, "the database is away\n")
		}
		return c.String(http.StatusOK, "ok\n")
	}
	e.GET("/healthz", ready)
	e.GET("/readyz", ready)
	e.GET("/livez", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
}

// whileDatabaseIsUp cuts a request short when the database stops answering, and says that this is why.
func whileDatabaseIsUp(database *db.DB) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			ctx, release := database.WhileUp(c.Request().Context())
			defer release()
			c.SetRequest(c.Request().WithContext(ctx))
			err := next(c)
			c.SetRequest(c.Request().WithContext(context.WithoutCancel(c.Request().Context()))) // For the error page.
			if err != nil && errors.Is(context.Cause(ctx), db.ErrAway) {
				return db.ErrAway
			}
			return err
		}
	}
}

// measureRequests labels by route, so the number of series is bounded whatever addresses are asked for.
func measureRequests(registry prometheus.Registerer) echo.MiddlewareFunc {
	durations := prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "dayloom_http_request_duration_seconds", Help: "How long requests took.", Buckets: []float64{.005, .025, .1, .5, 2, 10},
	}, []string{"method", "route", "status"})
	registry.MustRegister(durations)
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			started := time.Now()
			err := next(c)
			method := c.Request().Method
			if !slices.Contains(knownMethods, method) {
				method = "other"
			}
			durations.WithLabelValues(method, c.Path(), strconv.Itoa(c.Response().Status)).Observe(time.Since(started).Seconds())
			return err
		}
	}
}
