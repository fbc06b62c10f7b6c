package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/exchange/export"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
	"dayloom/web/request"
)

// meRoutes are the caller's own account.
type meRoutes struct {
	accounts *account.Service
	notices  *notify.Service
	exports  *export.Service
}

func (h meRoutes) mount(r routes) {
	r.user.GET("/me", func(c echo.Context) error { return c.JSON(http.StatusOK, meOf(request.User(c))) })
	r.user.PATCH("/me", h.update)
	r.user.DELETE("/me", h.delete)
	r.user.GET("/me/data", h.download)
	r.user.GET("/me/notices", h.inbox)
	r.user.POST("/me/notices/read", h.markRead)
	r.user.GET("/me/api-keys", h.keys)
	r.user.POST("/me/api-keys", h.createKey)
	r.user.DELETE("/me/api-keys/:id", h.revokeKey)
}

type preferences struct {
	account.Profile
	MailTopics []notify.Topic `json:"mail_topics"`

	// Announcements are not among the topics, because a program that sends the list as it knows it would turn them off.
	WantsAnnouncements bool `json:"wants_announcements"`
}

func isAnnouncement(topic notify.Topic) bool { return topic == notify.TopicAnnouncement }

func listedTopics() []notify.Topic {
	return slices.DeleteFunc(slices.Clone(notify.OptionalTopics), isAnnouncement)
}

func preferencesOf(user account.User) preferences {
	topics := notify.MailTopics(user)
	wantsAnnouncements := slices.ContainsFunc(topics, isAnnouncement)
	return preferences{account.ProfileOf(user), slices.DeleteFunc(topics, isAnnouncement), wantsAnnouncements}
}

func (p preferences) topics() []notify.Topic {
	if p.WantsAnnouncements {
		return append(slices.Clone(p.MailTopics), notify.TopicAnnouncement)
	}
	return p.MailTopics
}

type meJSON struct {
	ID              uuid.UUID `json:"id"`
	Email           string    `json:"email"`
	IsVerified      bool      `json:"is_verified"`
	IsAdmin         bool      `json:"is_admin"`
	HasSecondFactor bool      `json:"has_second_factor"`
	preferences
}

func meOf(user account.User) meJSON {
	return meJSON{user.ID, user.Email, user.VerifiedAt != nil, user.IsAdmin, user.HasSecondFactor, preferencesOf(user)}
}

func (h meRoutes) update(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	before := preferencesOf(user)
	in := preferences{Profile: before.Profile, WantsAnnouncements: before.WantsAnnouncements}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	var check fault.Check
	for _, topic := range in.MailTopics {
		fault.OneOf(&check, "mail_topics", topic, listedTopics()...)
	}
	if err := check.Err(); err != nil {
		return err
	}
	user, err := h.accounts.UpdateProfile(ctx, user.ID, in.Profile)
	if err != nil {
		return err
	}
	reply := meOf(user)
	if in.MailTopics != nil || in.WantsAnnouncements != before.WantsAnnouncements {
		if in.MailTopics == nil {
			in.MailTopics = before.MailTopics
		}
		if err := h.notices.SetMailTopics(ctx, user.ID, in.topics()); err != nil {
			return err
		}
		reply.MailTopics, reply.WantsAnnouncements = in.MailTopics, in.WantsAnnouncements
	}
	return c.JSON(http.StatusOK, reply)
}

type deleteAccountRequest struct {
	Password string `json:"password"`
}

func (h meRoutes) delete(c echo.Context) error {
	var in deleteAccountRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return noContent(c, h.accounts.Delete(c.Request().Context(), request.User(c), in.Password, request.Client(c)))
}

func (h meRoutes) download(c echo.Context) error {
	file, err := h.exports.Personal(c.Request().Context(), request.User(c))
	return sendExport(c, file, err)
}

type noticeJSON struct {
	ID        uuid.UUID  `json:"id"`
	Topic     string     `json:"topic"`
	Subject   string     `json:"subject"`
	Body      string     `json:"body"`
	URL       string     `json:"url"`
	CreatedAt time.Time  `json:"created_at"`
	ReadAt    *time.Time `json:"read_at"`
}

func (h meRoutes) inbox(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	notices, err := h.notices.Inbox(c.Request().Context(), request.User(c).ID, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(notices, func(n notify.InboxItem) noticeJSON {
		return noticeJSON{n.ID, n.Topic, n.Subject, n.Body, h.notices.URL(n.Path), n.CreatedAt, n.ReadAt}
	}))
}

type markReadRequest struct {
	IDs []uuid.UUID `json:"ids"`
}

func (h meRoutes) markRead(c echo.Context) error {
	var in markReadRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	items := each(in.IDs, func(id uuid.UUID) notify.InboxItem { return notify.InboxItem{ID: id} })
	return noContent(c, h.notices.MarkRead(c.Request().Context(), request.User(c).ID, items))
}

type apiKeyRequest struct {
	Name string `json:"name"`
}

type apiKeyJSON struct {
	ID         uuid.UUID  `json:"id"`
	Name       string     `json:"name"`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

type newAPIKeyJSON struct {
	apiKeyJSON
	Key string `json:"key"`
}

func apiKeyOf(k account.APIKey) apiKeyJSON {
	return apiKeyJSON{k.ID, k.Name, k.CreatedAt, k.LastUsedAt}
}

func (h meRoutes) keys(c echo.Context) error {
	keys, err := h.accounts.APIKeys(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(keys, apiKeyOf))
}

func (h meRoutes) createKey(c echo.Context) error {
	var in apiKeyRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	key, text, err := h.accounts.CreateAPIKey(c.Request().Context(), request.Session(c), in.Name)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, newAPIKeyJSON{apiKeyOf(key), text})
}

func (h meRoutes) revokeKey(c echo.Context) error {
	return noContent(c, h.accounts.RevokeAPIKey(c.Request().Context(), request.User(c).ID, request.ID(c, "id")))
}
