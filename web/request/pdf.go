package request

import (
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/plan"
	"dayloom/views/planpdf"
)

// PlanPDF is the handler for the PDF of the plan :id, which is the same for a page's link and for the API.
func PlanPDF(plans *plan.Service) echo.HandlerFunc {
	return func(c echo.Context) error {
		ctx := c.Request().Context()
		p, err := plans.Get(ctx, User(c).ID, ID(c, "id"))
		if err != nil {
			return err
		}
		document, err := planpdf.Render(p, Locale(c))
		if err != nil {
			return err
		}
		if err := plans.CountDownload(ctx, p.UserID, p.ID); err != nil {
			return err
		}
		first, _ := p.Period()
		c.Response().Header().Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": "plan-" + first.String() + ".pdf"}))
		return c.Blob(http.StatusOK, "application/pdf", document)
	}
}
