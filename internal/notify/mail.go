package notify

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"strings"
	"time"

	"github.com/riverqueue/river"
	gomail "github.com/wneessen/go-mail"

	"dayloom/db"
	"dayloom/internal/i18n"
)

// MailQueue is apart from the default queue, so that a slow mail server holds up nothing else.
const MailQueue = "mail"

// BulkMailQueue has announcements, so that a booking's confirmation never waits behind thousands of them.
const BulkMailQueue = "bulk_mail"

const mailLinkPurpose = "mail link"

// Mail is one message, already worded.
type Mail struct {
	To       string `json:"to"`
	Language string `json:"language"`
	Subject  string `json:"subject"`
	Body     string `json:"body"`
	Action   string `json:"action"` // the label of the link to Path
	Path     string `json:"-"`

	Attachments []Attachment `json:"attachments,omitempty"`
	Mailing     *Mailing     `json:"mailing,omitempty"` // set if it can be turned off
}

// SendMail queues a message that has no place in the inbox, such as one whose link proves an address.
func (s *Service) SendMail(ctx context.Context, tx *db.Tx, mail Mail) error {
	if !s.canReach(mail.To) {
		return nil
	}
	return tx.Enqueue(ctx, s.job(mail))
}

// canReach leaves out the reserved domain that demo accounts use.
func (s *Service) canReach(address string) bool {
	return s.SendsMail() && !strings.HasSuffix(address, ".invalid")
}

// MailJob delivers one message. Its link is sealed, because finished jobs stay in the database for a day.
type MailJob struct {
	Mail
	SealedPath []byte `json:"sealed_path"`
}

func (s *Service) job(mail Mail) MailJob {
	return MailJob{mail, s.keys.Seal(mailLinkPurpose, mail.Path)}
}

func (MailJob) Kind() string { return "send_mail" }

func (j MailJob) InsertOpts() river.InsertOpts {
	if j.Mailing != nil && j.Mailing.Topic == TopicAnnouncement {
		return river.InsertOpts{Queue: BulkMailQueue}
	}
	return river.InsertOpts{Queue: MailQueue}
}

// Deliver works a MailJob. River tries again, for about three weeks, unless the server refuses the address for good.
func (s *Service) Deliver(ctx context.Context, job *river.Job[MailJob]) error {
	if err := s.ReadMailServer(ctx); err != nil {
		return err
	}
	server := s.mailServer()
	if server == nil { // Another process may have a mail server, or this one may after a restart.
		return river.JobSnooze(time.Minute)
	}
	path, err := s.keys.Open(mailLinkPurpose, job.Args.SealedPath)
	if err != nil {
		return river.JobCancel(err)
	}
	sender, err := s.faceOf(ctx, job.Args.To, path)
	if err != nil {
		return err
	}
	message, err := s.compose(server, job.Args, path, sender)
	if err != nil {
		return river.JobCancel(err)
	}
	// The same id on every attempt lets mail programs drop a copy that a retry made.
	message.SetMessageIDWithValue(fmt.Sprintf("%d.%d@%s", job.ID, job.CreatedAt.UnixMicro(), server.domain()))
	err = server.send(ctx, message)
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok && refusal.Reason == gomail.ErrSMTPRcptTo && refusal.ErrorCode() >= 500 {
		return river.JobCancel(err)
	}
	return err
}

//go:embed mail.html
var mailHTML string

var mailTemplate = template.Must(template.New("mail").Parse(mailHTML))

type mailPage struct {
	Mail
	Sender face
	Lines  []string
	URL    string

	Unsubscribe, UnsubscribeURL string
}

func (s *Service) compose(server *SMTP, job MailJob, path string, sender face) (*gomail.Msg, error) {
	page := mailPage{Mail: job.Mail, Sender: sender, Lines: strings.Split(job.Body, "\n"), URL: s.URL(path)}
	message := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	from := *server.from
	from.Name = cmp.Or(from.Name, sender.Name)
	message.FromMailAddress(&from)
	message.Subject(strings.Join(strings.Fields(job.Subject), " "))
	message.SetGenHeader("Auto-Submitted", "auto-generated")
	message.SetGenHeader(gomail.HeaderContentLang, job.Language)
	text := job.Body + "\n\n" + job.Action + ":\n" + page.URL + "\n"
	if sender.Contact != "" {
		text += "\n" + sender.Name + "\n" + sender.Contact + "\n"
	}
	if job.Mailing != nil {
		page.Unsubscribe, page.UnsubscribeURL = i18n.For(job.Language).T("unsubscribe.link"), s.unsubscribeURL(*job.Mailing)
		text += "\n" + page.Unsubscribe + ":\n" + page.UnsubscribeURL + "\n"
		message.SetGenHeaderPreformatted(gomail.HeaderListUnsubscribe, "<"+page.UnsubscribeURL+">")
		message.SetGenHeader(gomail.HeaderListUnsubscribePost, "List-Unsubscribe=One-Click")
	}
	message.SetBodyString(gomail.TypeTextPlain, text)
	return message, errors.Join(message.To(job.To), message.AddAlternativeHTMLTemplate(mailTemplate, page), addAttachments(message, job.Attachments))
}
