package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/emersion/go-smtp"
)

// mailSink is an SMTP server that counts what it gets and keeps nothing.
type mailSink struct {
	*smtp.Server
	url      string
	received atomic.Int64
	awaited  sync.Map // from an address to a channel that is closed when a mail for it comes
}

func startMailSink(ctx context.Context) (*mailSink, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	sink := &mailSink{url: "smtp://" + listener.Addr().String()}
	sink.Server = smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return mailSession{sink}, nil }))
	go func() { _ = sink.Serve(listener) }() // It ends when the sink is closed.
	return sink, nil
}

type mailSession struct{ sink *mailSink }

func (mailSession) Reset()                               {}
func (mailSession) Logout() error                        { return nil }
func (mailSession) Mail(string, *smtp.MailOptions) error { return nil }

func (s mailSession) Rcpt(address string, _ *smtp.RcptOptions) error {
	if arrived, isAwaited := s.sink.awaited.LoadAndDelete(address); isAwaited {
		close(arrived.(chan struct{})) //nolint:forcetypeassert // The map holds nothing else.
	}
	return nil
}

// expect returns a channel that is closed when the next mail for the address comes.
func (m *mailSink) expect(address string) <-chan struct{} {
	arrived := make(chan struct{})
	m.awaited.Store(address, arrived)
	return arrived
}

func (s mailSession) Data(message io.Reader) error {
	_, err := io.Copy(io.Discard, message)
	s.sink.received.Add(1)
	return err
}

// await fails unless so many mails arrive.
func (m *mailSink) await(count int) error {
	for deadline := time.Now().Add(time.Minute); m.received.Load() < int64(count); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			return fmt.Errorf("%d of %d confirmations were mailed", m.received.Load(), count)
		}
	}
	return nil
}

// withMail replaces the app, for the time of work, with one that sends mail.
func (b *bench) withMail(ctx context.Context, work func(*mailSink) error) error {
	sink, err := startMailSink(ctx)
	if err != nil {
		return err
	}
	defer sink.Close()
	if err := b.restart(ctx, "DAYLOOM_SMTP_URL="+sink.url, "DAYLOOM_MAIL_FROM=club@bench.example"); err != nil {
		return err
	}
	if err := work(sink); err != nil {
		return err
	}
	return b.restart(ctx)
}
