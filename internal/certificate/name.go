package certificate

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"

	"github.com/mholt/acmez/v3/acme"
	"golang.org/x/net/idna"
)

// ReadDomain gives a name as certificates have it. It also takes the name as a browser's address bar shows it.
func ReadDomain(text string) (string, error) {
	name := strings.TrimRight(strings.TrimPrefix(strings.TrimSpace(text), "https://"), "./")
	name, err := idna.Lookup.ToASCII(name)
	if err != nil || net.ParseIP(name) != nil || strings.Contains("."+name+".", "..") {
		return "", fmt.Errorf("--domain must be a name such as club.example.org, not %q", text)
	}
	return name, nil
}

// CheckName fails if the name has no address. Whether an address is this machine's only the authority can tell, since
// many machines do not know their public one.
func CheckName(ctx context.Context, resolver *net.Resolver, domain string) error {
	if _, err := resolver.LookupHost(ctx, domain+"."); err != nil {
		return notHere(domain, "no address was found for it")
	}
	return nil
}

func notHere(domain, evidence string) error {
	return fmt.Errorf("%s does not point to this machine (%s): give the name a DNS record with this machine's public address, "+
		"and open ports 80 and 443 in the firewall", domain, evidence)
}

// explain turns what the authority said into what to do.
func explain(opts Options, err error) error {
	problem, isProblem := errors.AsType[acme.Problem](err)
	if !isProblem {
		return fmt.Errorf("cannot ask %s about %s: check this machine's connection and DAYLOOM_ACME_URL (%w)", opts.AuthorityURL, opts.Domain, err)
	}
	switch problem.Type {
	case acme.ProblemTypeDNS, acme.ProblemTypeConnection, acme.ProblemTypeUnauthorized, acme.ProblemTypeIncorrectResponse, acme.ProblemTypeTLS:
		return notHere(opts.Domain, "the authority says: "+problem.Detail)
	default:
		return fmt.Errorf("the authority refused %s: %s", opts.Domain, problem.Detail)
	}
}
