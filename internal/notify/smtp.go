package notify

import (
	"context"
	"errors"
	"net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
)

// SMTP is the mail server and the sender's address.
type SMTP struct {
	host    string
	options []gomail.Option
	from    *mail.Address
}

// ParseSMTP reads smtp://host:port or smtps://user:password@host. Its errors never quote the URL.
func ParseSMTP(rawURL, from string) (*SMTP, error) {
	u, err := url.Parse(rawURL)
	if err != nil || u.Hostname() == "" || u.Scheme != "smtp" && u.Scheme != "smtps" {
		return nil, errors.New("DAYLOOM_SMTP_URL must look like smtp://host:port or smtps://user:password@host")
	}
	server := &SMTP{host: u.Hostname(), options: connectionOptions(u)}
	if _, err := gomail.NewClient(server.host, server.options...); err != nil {
		return nil, errors.New("DAYLOOM_SMTP_URL has a port that is not from 1 to 65535")
	}
	if err := server.SetSender(from); err != nil {
		return nil, err
	}
	return server, nil
}

func (s *SMTP) SetSender(from string) (err error) {
	if s.from, err = mail.ParseAddress(from); err != nil {
		return errors.New("DAYLOOM_MAIL_FROM must be an address, such as Dayloom <club@example.org>")
	}
	return nil
}

func connectionOptions(u *url.URL) []gomail.Option {
	addr, _ := netip.ParseAddr(u.Hostname())
	isLocal := addr.IsLoopback() || u.Hostname() == "localhost"
	port, encryption, auth := 25, gomail.WithTLSPolicy(gomail.TLSOpportunistic), gomail.SMTPAuthAutoDiscover
	switch {
	case u.Scheme == "smtps":
		port, encryption = 465, gomail.WithSSL()
	case isLocal: // A relay on the same machine rarely has a certificate that verifies.
		encryption, auth = gomail.WithTLSPolicy(gomail.NoTLS), gomail.SMTPAuthPlainNoEnc
	case u.User != nil: // A password never crosses the network in the clear.
		port, encryption = 587, gomail.WithTLSPolicy(gomail.TLSMandatory)
	}
	if u.Port() != "" {
		port, _ = strconv.Atoi(u.Port())
	}
	options := []gomail.Option{encryption, gomail.WithPort(port), gomail.WithTimeout(20 * time.Second)}
	if u.User != nil {
		password, _ := u.User.Password()
		options = append(options, gomail.WithSMTPAuth(auth), gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	}
	return options
}

func (s *SMTP) domain() string { return s.from.Address[strings.LastIndex(s.from.Address, "@")+1:] }

func (s *SMTP) send(ctx context.Context, message *gomail.Msg) error {
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(ctx, message)
	if message.IsDelivered() { // Failing to say goodbye is no reason to send it again.
		return nil
	}
	return err
}

// greet connects and signs in, but sends nothing.
func (s *SMTP) greet(ctx context.Context) error {
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	if deadline, ok := ctx.Deadline(); ok { // The context alone does not bound the wait for a silent server.
		if err := gomail.WithTimeout(time.Until(deadline))(client); err != nil {
			return err
		}
	}
	if err := client.DialWithContext(ctx); err != nil {
		return err
	}
	_ = client.Close()
	return nil
}
