package acmetest

import (
	"context"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/miekg/dns"
)

// DNS points its names at 127.0.0.1, and denies that any other exists.
type DNS struct{ Addr string }

func StartDNS(t testing.TB, names ...string) *DNS {
	t.Helper()
	conn, err := (&net.ListenConfig{}).ListenPacket(t.Context(), "udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	answer := dns.HandlerFunc(func(w dns.ResponseWriter, query *dns.Msg) {
		reply, question := new(dns.Msg).SetReply(query), query.Question[0]
		reply.Authoritative = true
		if !slices.Contains(names, strings.TrimSuffix(question.Name, ".")) {
			reply.Rcode = dns.RcodeNameError
		} else if question.Qtype == dns.TypeA {
			header := dns.RR_Header{Name: question.Name, Rrtype: dns.TypeA, Class: dns.ClassINET}
			reply.Answer = []dns.RR{&dns.A{Hdr: header, A: net.IPv4(127, 0, 0, 1)}}
		}
		_ = w.WriteMsg(reply)
	})
	go func() { _ = dns.ActivateAndServe(nil, conn, answer) }()
	server := &DNS{Addr: conn.LocalAddr().String()}
	// Later versions of Pebble ask over TCP.
	if listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", server.Addr); err == nil {
		t.Cleanup(func() { _ = listener.Close() })
		go func() { _ = dns.ActivateAndServe(listener, nil, answer) }()
	}
	return server
}

// Resolver asks only this server.
func (d *DNS) Resolver() *net.Resolver {
	return &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, _, _ string) (net.Conn, error) {
		return (&net.Dialer{}).DialContext(ctx, "udp", d.Addr)
	}}
}
