package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"runtime/debug"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/klauspost/compress/gzhttp"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/static"
	"dayloom/web/request"
	"dayloom/web/site"
)

const (
	maxBodyBytes   = 1 << 20
	maxUploadBytes = 20<<20 + 64<<10 // with room for the form around the file
	uploadTimeout  = 5 * time.Minute
)

// clientAddress believes X-Forwarded-For only as far back as it was written by the configured proxies.
func clientAddress(proxies []netip.Prefix) echo.IPExtractor {
	if len(proxies) == 0 {
		return echo.ExtractIPDirect()
	}
	trust := []echo.TrustOption{echo.TrustLoopback(false), echo.TrustLinkLocal(false), echo.TrustPrivateNet(false)}
	for _, proxy := range proxies {
		trust = append(trust, echo.TrustIPRange(&net.IPNet{IP: proxy.Addr().AsSlice(), Mask: net.CIDRMask(proxy.Bits(), proxy.Addr().BitLen())}))
	}
	return echo.ExtractIPFromXFFHeader(trust...)
}

// answerHead routes HEAD as GET. The server drops the body, as it goes by the original request.
func answerHead(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().Method == http.MethodHead {
			get := c.Request().Clone(c.Request().Context())
			get.Method = http.MethodGet
			c.SetRequest(get)
		}
		return next(c)
	}
}

var routineRoutes = []string{"/healthz", "/readyz", "/livez", static.Prefix + ":name"}

// logRequests names the route rather than the URL, which may hold a secret link.
func logRequests(logger *slog.Logger) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			started, id := time.Now(), rand.Text()[:12]
			c.Response().Header().Set(echo.HeaderXRequestID, id)
			request.SetLocale(c, i18n.Negotiate(c.Request().Header.Get("Accept-Language")))
			err := next(c)
			if err != nil {
				c.Error(err)
			}
			level := slog.LevelInfo
			if slices.Contains(routineRoutes, c.Path()) {
				level = slog.LevelDebug
			}
			attrs := []slog.Attr{
				slog.String("request_id", id), slog.String("method", c.Request().Method), slog.String("route", c.Path()),
				slog.Int("status", c.Response().Status), slog.Int64("took_us", time.Since(started).Microseconds()),
			}
			if err != nil && c.Response().Status >= http.StatusInternalServerError && !errors.Is(err, context.Canceled) {
				level, attrs = slog.LevelError, append(attrs, slog.String("error", err.Error()))
			}
			logger.LogAttrs(c.Request().Context(), level, "request", attrs...)
			return nil
		}
	}
}

func recoverPanics(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		return next(c)
	}
}

var withGzip, _ = gzhttp.NewWrapper(gzhttp.CompressionLevel(site.GzipLevel)) // Only a level that does not exist is an error.

// compress leaves error replies alone, as they are written after it has returned.
func compress(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		plain := c.Response().Writer
		defer func() { c.Response().Writer = plain }()
		withGzip(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			c.Response().Writer = w
			err = next(c)
		})).ServeHTTP(plain, c.Request())
		return err
	}
}

// limitInput bounds the body, and refuses an address that is not text before any of it reaches a query. Routes with
// an "imports" segment, and that of the logo, take uploads.
func limitInput(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		limit := int64(maxBodyBytes)
		if strings.Contains(c.Path(), "/imports") || strings.HasSuffix(c.Path(), "/settings/logo") {
			limit = maxUploadBytes
			_ = http.NewResponseController(c.Response().Writer).SetReadDeadline(time.Now().Add(uploadTimeout))
		}
		if r.ContentLength > limit {
			return &http.MaxBytesError{Limit: limit}
		}
		r.Body = http.MaxBytesReader(c.Response().Writer, r.Body, limit)
		query, err := url.QueryUnescape(r.URL.RawQuery)
		if address := r.URL.Path + query; err != nil || !utf8.ValidString(address) || strings.ContainsRune(address, 0) {
			return fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("error.bad_address"))
		}
		return next(c)
	}
}
