package notify

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/url"
	"strconv"
	"time"

	"dayloom/internal/fault"
)

const (
	mailServerPurpose = "mail server"
	implicitTLSPort   = 465

	// mailServerInterval is how long a process may go on without knowing that another has set mail up.
	mailServerInterval = time.Second
)

// ErrMailServerSealed means that the stored mail server cannot be read with today's secret.
var ErrMailServerSealed = errors.New("the mail server was stored under another DAYLOOM_SECRET")

// MailServer is what an admin enters to set mail up.
type MailServer struct {
	Host     string `json:"host"`
	Port     int    `json:"port"`
	Username string `json:"username"`
	Password string `json:"password"`
	From     string `json:"from"`
}

func (m MailServer) parse() (*SMTP, error) {
	address := url.URL{Scheme: "smtp", Host: net.JoinHostPort(m.Host, strconv.Itoa(m.Port))}
	if m.Port == implicitTLSPort {
		address.Scheme = "smtps"
	}
	if m.Username != "" {
		address.User = url.UserPassword(m.Username, m.Password)
	}
	return ParseSMTP(address.String(), m.From)
}

func (s *Service) mailServer() *SMTP { return cmp.Or(s.fixed, s.stored.Load()) }

// MailIsFixed reports whether the variables name the mail server, so that a stored one is not used.
func (s *Service) MailIsFixed() bool { return s.fixed != nil }

// StoredMailServer is zero if there is none.
func (s *Service) StoredMailServer(ctx context.Context) (server MailServer, err error) {
	sealed, err := s.db.MailServerGet(ctx)
	if err != nil || sealed == nil {
		return server, fault.During("read the mail server", err)
	}
	text, err := s.keys.Open(mailServerPurpose, sealed)
	if err != nil {
		return server, ErrMailServerSealed
	}
	err = json.Unmarshal([]byte(text), &server)
	return server, err
}

// StoreMailServer makes this the server of every process. The zero value turns mail off.
func (s *Service) StoreMailServer(ctx context.Context, server MailServer) error {
	var sealed []byte
	if server.Host != "" {
		text, err := json.Marshal(server) //nolint:gosec // It is sealed on the next line.
		if err != nil {
			return err
		}
		sealed = s.keys.Seal(mailServerPurpose, string(text))
	}
	if err := s.db.MailServerSet(ctx, sealed); err != nil {
		return fault.During("store the mail server", err)
	}
	return s.ReadMailServer(ctx)
}

// ReadMailServer takes up the stored server. One that is sealed under another secret counts as none.
func (s *Service) ReadMailServer(ctx context.Context) error {
	if s.MailIsFixed() {
		return nil
	}
	stored, err := s.StoredMailServer(ctx)
	if err != nil && !errors.Is(err, ErrMailServerSealed) {
		return err
	}
	var server *SMTP
	if stored.Host != "" {
		if server, err = stored.parse(); err != nil {
			return err
		}
	}
	s.stored.Store(server)
	return nil
}

// WatchMailServer follows what other processes store, until ctx ends. It polls, because a transaction pooler passes on
// no notifications.
func (s *Service) WatchMailServer(ctx context.Context) {
	for !s.MailIsFixed() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(mailServerInterval):
			_ = s.ReadMailServer(ctx) // While the database is away, the last reading stands.
		}
	}
}

// GreetMailServer checks that the server in use answers and takes the password. It returns the server's name, which is
// empty if there is none.
func (s *Service) GreetMailServer(ctx context.Context) (host string, err error) {
	server := s.mailServer()
	if server == nil {
		_, err := s.StoredMailServer(ctx)
		return "", err
	}
	return server.host, server.greet(ctx)
}

// TryMail sends a message at once, through candidate, or if that is nil through the server in use.
func (s *Service) TryMail(ctx context.Context, candidate *MailServer, mail Mail) (err error) {
	server := s.mailServer()
	if candidate != nil {
		if server, err = candidate.parse(); err != nil {
			return err
		}
	}
	if server == nil {
		return errors.New("no mail server is set up")
	}
	message, err := s.compose(server, MailJob{Mail: mail}, mail.Path, face{Name: "Dayloom"})
	if err != nil {
		return err
	}
	return server.send(ctx, message)
}
