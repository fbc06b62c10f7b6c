package hosting

import (
	"context"
	"errors"
	"net"
	"net/mail"
	"net/textproto"
	"strings"

	"golang.org/x/net/idna"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const (
	maxMailField = 500
	// The reply of an SMTP server to a wrong name or password.
	smtpBadCredentials = 535
)

var errMailIsFixed = fault.New(fault.Conflict, "MAIL_IS_FIXED", i18n.T("mailsetup.fixed"))

// MailState is what an admin sees of the mail server. It never has the password.
type MailState struct {
	IsFixed bool   // by the variables
	Sender  string // empty if no mail is sent
	Stored  notify.MailServer
}

// MailSetup is a mail server, and the address to try it on.
type MailSetup struct {
	notify.MailServer
	To string `json:"to"`
}

func (s *Service) MailState(ctx context.Context, admin account.User) (MailState, error) {
	stored, err := s.storedMailServer(ctx, admin)
	if err != nil {
		return MailState{}, err
	}
	stored.Password = ""
	err = s.Notices.ReadMailServer(ctx)
	return MailState{IsFixed: s.Notices.MailIsFixed(), Sender: s.Notices.Sender(), Stored: stored}, err
}

func (s *Service) storedMailServer(ctx context.Context, admin account.User) (notify.MailServer, error) {
	if err := account.RequireAdmin(admin); err != nil {
		return notify.MailServer{}, err
	}
	stored, err := s.Notices.StoredMailServer(ctx)
	if errors.Is(err, notify.ErrMailServerSealed) { // Entering it again is the cure.
		err = nil
	}
	return stored, err
}

// SetUpMail stores a server only after a message has gone through it, so that a slip never stops working mail.
func (s *Service) SetUpMail(ctx context.Context, admin account.User, in MailSetup) error {
	stored, err := s.storedMailServer(ctx, admin)
	if err != nil {
		return err
	}
	if s.Notices.MailIsFixed() {
		return errMailIsFixed
	}
	if err := in.check(stored); err != nil {
		return err
	}
	if err := s.sendTrial(ctx, admin, &in.MailServer, in.To); err != nil {
		return err
	}
	return s.Notices.StoreMailServer(ctx, in.MailServer)
}

func (in *MailSetup) check(stored notify.MailServer) error {
	var check fault.Check
	in.Host = check.Line("host", in.Host, maxMailField)
	if net.ParseIP(in.Host) == nil {
		var err error
		if in.Host, err = idna.Lookup.ToASCII(in.Host); err != nil {
			check.Fail("host", i18n.T("mailsetup.bad_host"))
		}
	}
	check.Between("port", in.Port, 1, 65535)
	in.Username = check.OptionalLine("username", in.Username, maxMailField)
	// The stored password is never sent to another server than the one that it was entered for.
	if in.Password == "" && in.Host == stored.Host && in.Port == stored.Port && in.Username == stored.Username {
		in.Password = stored.Password
	}
	if in.Username != "" {
		check.Line("password", in.Password, maxMailField)
	} else if in.Password != "" {
		check.Fail("username", i18n.T("invalid.required"))
	}
	in.From = checkAddress(&check, "from", in.From)
	in.To = checkAddress(&check, "to", in.To)
	return check.Err()
}

func checkAddress(check *fault.Check, path, text string) string {
	text = check.Line(path, text, maxMailField)
	if _, err := mail.ParseAddress(text); err != nil {
		check.Fail(path, i18n.T("mailsetup.bad_address"))
	}
	return text
}

// TryMail sends a message through the server that is in use.
func (s *Service) TryMail(ctx context.Context, admin account.User, to string) error {
	state, err := s.MailState(ctx, admin)
	if err != nil {
		return err
	}
	if state.Sender == "" {
		return fault.New(fault.Conflict, "NO_MAIL", i18n.T("doctor.mail_off"))
	}
	var check fault.Check
	to = checkAddress(&check, "to", to)
	if err := check.Err(); err != nil {
		return err
	}
	return s.sendTrial(ctx, admin, nil, to)
}

func (s *Service) sendTrial(ctx context.Context, admin account.User, candidate *notify.MailServer, to string) error {
	l := i18n.For(admin.Language)
	err := s.Notices.TryMail(ctx, candidate, notify.Mail{
		To: to, Language: l.Code, Subject: l.T("mailsetup.trial_subject"), Body: l.T("mailsetup.trial_body"), Action: l.T("mail.open"), Path: "/admin/mail",
	})
	if err != nil {
		return fault.New(fault.Invalid, "MAIL_FAILED", explainMail(err))
	}
	return nil
}

func explainMail(err error) i18n.Text {
	problem := strings.ToValidUTF8(err.Error(), "?")
	if reply, ok := errors.AsType[*textproto.Error](err); ok && reply.Code == smtpBadCredentials {
		return i18n.T("mailsetup.wrong_password", "problem", problem)
	}
	if _, ok := errors.AsType[net.Error](err); ok {
		return i18n.T("mailsetup.unreachable", "problem", problem)
	}
	return i18n.T("mailsetup.refused", "problem", problem)
}

// TurnMailOff forgets the stored server. Mail that is already queued waits for the next one.
func (s *Service) TurnMailOff(ctx context.Context, admin account.User) error {
	if err := account.RequireAdmin(admin); err != nil {
		return err
	}
	if s.Notices.MailIsFixed() {
		return errMailIsFixed
	}
	return s.Notices.StoreMailServer(ctx, notify.MailServer{})
}
