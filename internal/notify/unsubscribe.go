package notify

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/internal/fault"
)

const unsubscribePurpose = "unsubscribe"

// Mailing is one person's mail on one topic. Its link needs no sign-in, and can do nothing but turn that off.
type Mailing struct {
	UserID uuid.UUID `json:"user_id"`
	Topic  Topic     `json:"topic"`
}

// mailingOf is nil for a topic that cannot be turned off.
func mailingOf(n Notice) *Mailing {
	if !slices.Contains(OptionalTopics, n.Topic) {
		return nil
	}
	return &Mailing{n.UserID, n.Topic}
}

func (m Mailing) claim() string { return m.UserID.String() + "." + string(m.Topic) }

func (s *Service) unsubscribeURL(m Mailing) string {
	return s.URL("/unsubscribe/" + m.claim() + "." + s.keys.Sign(unsubscribePurpose, m.claim()))
}

// MailingOf reads the token of an unsubscribe link.
func (s *Service) MailingOf(token string) (Mailing, error) {
	id, rest, _ := strings.Cut(token, ".")
	topic, signature, _ := strings.Cut(rest, ".")
	userID, err := uuid.Parse(id)
	m := Mailing{userID, Topic(topic)}
	if err != nil || !s.keys.Verify(unsubscribePurpose, m.claim(), signature) {
		return Mailing{}, fault.ErrNotFound
	}
	return m, nil
}

func (s *Service) Unsubscribe(ctx context.Context, token string) (Mailing, error) {
	m, err := s.MailingOf(token)
	if err != nil {
		return m, err
	}
	return m, s.db.UserMuteTopic(ctx, string(m.Topic), m.UserID)
}
