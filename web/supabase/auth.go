package supabase

import (
	"cmp"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/web/request"
)

type authRoutes struct {
	accounts *account.Service
	clubs    *club.Service
	families *family.Service
}

func (h authRoutes) mount(r request.Router) {
	r.POST("/signup", h.signUp)
	r.POST("/token", h.token)
	signedIn := r.With(requireToken(h.accounts))
	signedIn.GET("/user", func(c echo.Context) error { return c.JSON(http.StatusOK, userOf(request.User(c))) })
	signedIn.POST("/logout", h.signOut)
}

func requireToken(accounts *account.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			session, err := accounts.SessionOfToken(c.Request().Context(), request.BearerToken(c))
			if err != nil {
				return err
			}
			request.SetSession(c, session)
			return next(c)
		}
	}
}

type userJSON struct {
	ID               uuid.UUID       `json:"id"`
	Audience         string          `json:"aud"`
	Role             string          `json:"role"`
	Email            string          `json:"email"`
	EmailConfirmedAt *time.Time      `json:"email_confirmed_at"`
	AppMetadata      appMetadata     `json:"app_metadata"`
	UserMetadata     account.Profile `json:"user_metadata"`
	CreatedAt        time.Time       `json:"created_at"`
}

type appMetadata struct {
	Provider string `json:"provider"`
}

func userOf(user account.User) userJSON {
	return userJSON{
		ID: user.ID, Audience: account.Audience, Role: account.Audience, Email: user.Email, EmailConfirmedAt: user.VerifiedAt,
		AppMetadata: appMetadata{"email"}, UserMetadata: account.ProfileOf(user), CreatedAt: user.CreatedAt,
	}
}

type tokensJSON struct {
	AccessToken  string   `json:"access_token"`
	TokenType    string   `json:"token_type"`
	ExpiresIn    int      `json:"expires_in"`
	ExpiresAt    int64    `json:"expires_at"`
	RefreshToken string   `json:"refresh_token"`
	User         userJSON `json:"user"`
}

func writeTokens(c echo.Context, tokens account.Tokens, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, tokensJSON{
		AccessToken: tokens.Access, TokenType: "bearer", ExpiresIn: int(account.AccessTokenLife.Seconds()),
		ExpiresAt: tokens.ExpiresAt.Unix(), RefreshToken: tokens.Refresh, User: userOf(tokens.User),
	})
}

type credentials struct {
	Email        string          `json:"email"`
	Password     string          `json:"password"`
	Code         string          `json:"code"`       // from a second factor
	Invitation   string          `json:"invitation"` // the last part of its link
	RefreshToken string          `json:"refresh_token"`
	Data         account.Profile `json:"data"`
}

func (h authRoutes) signUp(c echo.Context) error {
	var in credentials
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	mailbox, _, _ := strings.Cut(strings.TrimSpace(in.Email), "@")
	if len(mailbox) > account.MaxNameLength {
		mailbox = ""
	}
	in.Data.Name, in.Data.Language = cmp.Or(in.Data.Name, mailbox, "?"), cmp.Or(in.Data.Language, request.Locale(c).Code)
	ctx := c.Request().Context()
	invitedEmail, err := request.InvitedEmail(ctx, h.clubs, h.families, in.Invitation)
	if err != nil {
		return err
	}
	user, err := h.accounts.SignUp(ctx, account.SignUp{Profile: in.Data, Email: in.Email, Password: in.Password}, invitedEmail, request.Client(c))
	if err != nil {
		return err
	}
	tokens, err := h.accounts.IssueTokens(ctx, user)
	return writeTokens(c, tokens, err)
}

func (h authRoutes) token(c echo.Context) error {
	ctx := c.Request().Context()
	var in credentials
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	switch c.QueryParam("grant_type") {
	case "password":
		user, err := h.accounts.Authenticate(ctx, in.Email, in.Password, request.Client(c))
		if err != nil {
			return err
		}
		tokens, err := h.accounts.IssueTokensWithCode(ctx, user, in.Code)
		return writeTokens(c, tokens, err)
	case "refresh_token":
		tokens, err := h.accounts.Refresh(ctx, in.RefreshToken)
		return writeTokens(c, tokens, err)
	}
	return fault.BadField("grant_type", i18n.T("invalid.one_of", "choices", "password, refresh_token"))
}

func (h authRoutes) signOut(c echo.Context) error {
	signOut := h.accounts.SignOutEverywhere
	switch c.QueryParam("scope") {
	case "local":
		signOut = h.accounts.SignOut
	case "others":
		signOut = h.accounts.SignOutElsewhere
	}
	if err := signOut(c.Request().Context(), request.Session(c)); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}

type authErrorJSON struct {
	Code      int    `json:"code"`
	ErrorCode string `json:"error_code"`
	Message   string `json:"msg"`
}

// authCodes are Supabase's names for our codes, where they differ by more than case.
var authCodes = map[string]string{
	"EMAIL_TAKEN":     "user_already_exists",
	"INVALID":         "validation_failed",
	"INVALID_REQUEST": "bad_json",
	"RATE_LIMITED":    "over_request_rate_limit",
	"INTERNAL_ERROR":  "unexpected_failure",
}

func writeAuthError(c echo.Context, err error) error {
	status, refusal := request.Explain(c, err)
	code := cmp.Or(authCodes[refusal.Code], strings.ToLower(refusal.Code))
	switch {
	case len(refusal.Fields) == 1 && refusal.Fields[0].Path == "password":
		code = "weak_password"
	case status != http.StatusUnauthorized:
	case request.BearerToken(c) == "":
		code = "no_authorization"
	case errors.Is(err, account.ErrBadToken), errors.Is(err, account.ErrExpiredToken):
		status, code = http.StatusForbidden, "bad_jwt"
	default:
		status, code = http.StatusForbidden, "session_not_found"
	}
	message := refusal.Text(request.Locale(c))
	if len(refusal.Fields) > 1 {
		for _, field := range refusal.Fields {
			message += " " + field.Path + ": " + field.Text(request.Locale(c))
		}
	}
	return c.JSON(status, authErrorJSON{status, code, message})
}
