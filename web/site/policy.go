package site

import (
	"strings"

	"github.com/labstack/echo/v4"
)

// contentPolicy lacks frame-ancestors' value, which only the embed sets to anything but 'none'. It has no form-action,
// because that would also stop a form from leading on to a payment provider.
const contentPolicy = "default-src 'self'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; " +
	"object-src 'none'; base-uri 'none'; frame-ancestors "

func SecureHeaders(baseURL string) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			header := c.Response().Header()
			header.Set(echo.HeaderContentSecurityPolicy, contentPolicy+"'none'")
			header.Set(echo.HeaderXFrameOptions, "DENY")
			header.Set(echo.HeaderXContentTypeOptions, "nosniff")
			header.Set(echo.HeaderReferrerPolicy, "same-origin")
			header.Set(echo.HeaderCacheControl, "no-store")
			if strings.HasPrefix(baseURL, "https://") {
				header.Set(echo.HeaderStrictTransportSecurity, "max-age=31536000")
			}
			return next(c)
		}
	}
}

// AllowFraming lets these sites, or with none every site, show the reply in a frame.
func AllowFraming(c echo.Context, sites []string) {
	ancestors := "*"
	if len(sites) > 0 {
		ancestors = "'self' " + strings.Join(sites, " ")
	}
	c.Response().Header().Set(echo.HeaderContentSecurityPolicy, contentPolicy+ancestors)
	c.Response().Header().Del(echo.HeaderXFrameOptions)
}
