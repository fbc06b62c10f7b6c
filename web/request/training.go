package request

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/training"
)

// TrainingCSV is the handler for the download of a person's log, which is the same for a page's link and for the API.
func TrainingCSV(logs *training.Service) echo.HandlerFunc {
	return func(c echo.Context) error {
		content, err := logs.CSV(c.Request().Context(), User(c).ID, Locale(c))
		if err != nil {
			return err
		}
		return SendFile(c, "workouts.csv", sheet.CSVType, content)
	}
}
