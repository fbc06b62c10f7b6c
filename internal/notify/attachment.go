package notify

import (
	"bytes"
	"context"

	gomail "github.com/wneessen/go-mail"

	"dayloom/db/sqlc"
)

// Attachment is a file that goes with a mail.
type Attachment struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Content []byte `json:"content"`
}

// Attach makes a notice's attachments. It is called only if the notice goes by mail.
type Attach func(ctx context.Context, reader sqlc.User) ([]Attachment, error)

func (attach Attach) files(ctx context.Context, reader sqlc.User) ([]Attachment, error) {
	if attach == nil {
		return nil, nil
	}
	return attach(ctx, reader)
}

func addAttachments(message *gomail.Msg, files []Attachment) error {
	for _, file := range files {
		if err := message.AttachReader(file.Name, bytes.NewReader(file.Content), gomail.WithFileContentType(gomail.ContentType(file.Type))); err != nil {
			return err
		}
	}
	return nil
}

// Sender is the address that mail comes from, or "" if none is sent.
func (s *Service) Sender() string {
	server := s.mailServer()
	if server == nil {
		return ""
	}
	return server.from.Address
}
