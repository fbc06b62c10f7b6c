package request

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/family"
	"dayloom/internal/fault"
)

// ForUserID is the parameter by which a guardian names a dependant, and staff anybody in their club.
const ForUserID = "for_user_id"

// ActFor makes User that dependant for the rest of the request, unless the id is the caller's own or uuid.Nil.
func ActFor(c echo.Context, families *family.Service, id uuid.UUID) error {
	guardian := Session(c).User
	if id == uuid.Nil || id == guardian.ID {
		return nil
	}
	dependant, err := families.ActFor(c.Request().Context(), guardian, id, c.Request().Method != http.MethodGet)
	if err == nil {
		c.Set(dependantKey, dependant)
	}
	return err
}

// ForUserIDOfJSON reads for_user_id from the address or else from a JSON body, which can then be read again. Without one it is
// uuid.Nil.
func ForUserIDOfJSON(c echo.Context) (uuid.UUID, error) {
	if id := QueryID(c, ForUserID); id != uuid.Nil || c.Request().Method == http.MethodGet {
		return id, nil
	}
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return uuid.Nil, Unreadable(err)
	}
	c.Request().Body = io.NopCloser(bytes.NewReader(body))
	var named struct {
		ID uuid.UUID `json:"for_user_id"`
	}
	var check fault.Check
	if bytes.Contains(body, []byte(ForUserID)) && json.Valid(body) { // Any other body is for its handler to judge.
		Decode(body, &named, &check)
	}
	return named.ID, check.Err()
}

// FamilyID reads ?for_user_id=, which must be the caller or one of their dependants. Without it, it is the caller.
func FamilyID(c echo.Context) (uuid.UUID, error) {
	id := cmp.Or(QueryID(c, ForUserID), User(c).ID)
	if !account.ActsFor(User(c), id) {
		return id, fault.ErrNotFound
	}
	return id, nil
}
