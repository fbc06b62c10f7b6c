package notify

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
)

// InboxItem is a notice as it was stored.
type InboxItem = sqlc.Notice

// Inbox lists a person's notices, newest first.
func (s *Service) Inbox(ctx context.Context, userID uuid.UUID, page db.Page) (db.Paged[InboxItem], error) {
	rows, err := s.db.NoticeList(ctx, sqlc.NoticeListParams{UserID: userID, PageLimit: page.Limit(), PageOffset: page.Offset()})
	return db.PageOf(page, rows), err
}

func (s *Service) MarkRead(ctx context.Context, userID uuid.UUID, items []InboxItem) error {
	ids := make([]uuid.UUID, len(items))
	for i, item := range items {
		ids[i] = item.ID
	}
	return s.db.NoticeMarkRead(ctx, sqlc.NoticeMarkReadParams{UserID: userID, IDs: ids, Now: s.db.Now()})
}

func (s *Service) Unread(ctx context.Context, userID uuid.UUID) (int, error) {
	return s.db.NoticeCountUnread(ctx, userID)
}

// SetMailTopics chooses which of OptionalTopics a person gets by mail.
func (s *Service) SetMailTopics(ctx context.Context, userID uuid.UUID, wanted []Topic) error {
	muted := []string{}
	for _, topic := range OptionalTopics {
		if !slices.Contains(wanted, topic) {
			muted = append(muted, string(topic))
		}
	}
	return s.db.UserSetMutedTopics(ctx, userID, muted)
}

// MailTopics are those of OptionalTopics that the person gets by mail.
func MailTopics(user sqlc.User) []Topic {
	return slices.DeleteFunc(slices.Clone(OptionalTopics), func(topic Topic) bool { return slices.Contains(user.MutedTopics, string(topic)) })
}
