package notify

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
)

type heldKey struct{}

// Together holds back what work sends with the context that it is given, and then sends it at once. That lets one
// change in several steps reach each reader as one notice for each subject, and a guardian as one in all.
func (s *Service) Together(ctx context.Context, tx *db.Tx, work func(ctx context.Context) error) error {
	var held []Notice
	if err := work(context.WithValue(ctx, heldKey{}, &held)); err != nil {
		return err
	}
	type thread struct {
		reader  uuid.UUID
		subject string
	}
	var threads []thread
	byThread := map[thread][]Notice{}
	for _, n := range held {
		key := thread{n.UserID, n.Subject(i18n.English)}
		if byThread[key] == nil {
			threads = append(threads, key)
		}
		byThread[key] = append(byThread[key], n)
	}
	joined := make([]Notice, len(threads))
	for i, key := range threads {
		joined[i] = join(byThread[key])
	}
	return s.Send(ctx, tx, joined...)
}

// join is the first notice with the bodies and the attachments of them all.
func join(notices []Notice) Notice {
	joined := notices[0]
	for _, n := range notices[1:] {
		joined.others = append(append(joined.others, n.Topic), n.others...)
	}
	joined.Body = func(l *i18n.Locale) string {
		var paragraphs []string
		for _, n := range notices {
			if body := n.Body(l); !slices.Contains(paragraphs, body) {
				paragraphs = append(paragraphs, body)
			}
		}
		return strings.Join(paragraphs, "\n\n")
	}
	joined.Attach = func(ctx context.Context, reader sqlc.User) ([]Attachment, error) {
		var all []Attachment
		for _, n := range notices {
			files, err := n.Attach.files(ctx, reader)
			if err != nil {
				return nil, err
			}
			all = append(all, files...)
		}
		return all, nil
	}
	return joined
}
