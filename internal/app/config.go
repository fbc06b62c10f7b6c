package app

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"

	"dayloom/db"
	"dayloom/internal/alert"
	"dayloom/internal/billing"
	"dayloom/internal/certificate"
	"dayloom/internal/notify"
)

// Config is every setting, checked.
type Config struct {
	Addr           string
	MetricsAddr    string // empty serves no metrics
	DataDir        string // for the private PostgreSQL; empty takes the system's usual place
	FollowPostgres bool   // lets the private database move to a newer major version
	DatabaseURL    string
	BaseURL        string // without a trailing slash; empty until the address is known
	Domain         string // to get a certificate for; empty serves plain HTTP
	ACMEURL        string // the certificate authority's directory
	BackupDir      string // empty is inside the data folder
	BackupKeep     int
	Secret         string
	SMTP           *notify.SMTP
	RateLimits     bool
	PlanLimits     bool
	InvitedOnly    bool // nobody may sign up without an invitation
	TrustedProxies []netip.Prefix
	FetchAllow     []netip.Prefix // addresses that users' URLs may lead to although they are not public
	LogLevel       slog.Level
	Payments       billing.Endpoints
	Alerts         *alert.Telegram

	Logger   *slog.Logger
	Database db.Options

	hasDefaultSender bool
}

// ReadConfig reads the environment. Each of its errors is one line that names the variable.
func ReadConfig(getenv func(string) string) (cfg Config, err error) {
	cfg = Config{
		Addr:        cmp.Or(getenv("DAYLOOM_ADDR"), "127.0.0.1:8080"),
		MetricsAddr: getenv("DAYLOOM_METRICS_ADDR"),
		DataDir:     getenv("DAYLOOM_DATA_DIR"),
		DatabaseURL: getenv("DATABASE_URL"),
		ACMEURL:     getenv("DAYLOOM_ACME_URL"),
		BackupDir:   getenv("DAYLOOM_BACKUP_DIR"),
		Secret:      getenv("DAYLOOM_SECRET"),
		Payments:    billing.Endpoints{PolarURL: getenv("DAYLOOM_POLAR_BASE_URL"), PolarVersion: getenv("DAYLOOM_POLAR_VERSION"), StripeURL: getenv("DAYLOOM_STRIPE_BASE_URL")},
		Alerts:      alert.New(getenv("DAYLOOM_TELEGRAM_BASE_URL"), getenv("TELEGRAM_BOT_KEY"), getenv("TELEGRAM_CHAT_ID")),
	}
	for _, name := range []string{"DAYLOOM_ACME_URL", "DAYLOOM_POLAR_BASE_URL", "DAYLOOM_STRIPE_BASE_URL", "DAYLOOM_TELEGRAM_BASE_URL"} {
		if u, err := url.Parse(getenv(name)); err != nil || getenv(name) != "" && (u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
			return cfg, fmt.Errorf("%s must be an address that starts with https://", name)
		}
	}
	if (getenv("TELEGRAM_BOT_KEY") == "") != (getenv("TELEGRAM_CHAT_ID") == "") {
		return cfg, errors.New("TELEGRAM_BOT_KEY and TELEGRAM_CHAT_ID must be set together")
	}
	if cfg.BaseURL, err = readBaseURL(getenv("DAYLOOM_BASE_URL")); err != nil {
		return cfg, err
	}
	cfg.BackupKeep, err = strconv.Atoi(cmp.Or(getenv("DAYLOOM_BACKUP_KEEP"), "14"))
	if err != nil || cfg.BackupKeep < 1 {
		return cfg, fmt.Errorf("DAYLOOM_BACKUP_KEEP must be a number from 1 up, not %q", getenv("DAYLOOM_BACKUP_KEEP"))
	}
	if cfg.RateLimits, err = ReadSwitch(getenv, "DAYLOOM_RATE_LIMITS", true); err != nil {
		return cfg, err
	}
	if cfg.PlanLimits, err = ReadSwitch(getenv, "DAYLOOM_PLAN_LIMITS", true); err != nil {
		return cfg, err
	}
	if cfg.InvitedOnly, err = readSignUp(getenv("DAYLOOM_SIGNUP")); err != nil {
		return cfg, err
	}
	if cfg.TrustedProxies, err = readPrefixes(getenv, "DAYLOOM_TRUSTED_PROXIES"); err != nil {
		return cfg, err
	}
	if cfg.FetchAllow, err = readPrefixes(getenv, "DAYLOOM_FETCH_ALLOW"); err != nil {
		return cfg, err
	}
	if cfg.LogLevel.UnmarshalText([]byte(cmp.Or(getenv("DAYLOOM_LOG_LEVEL"), "info"))) != nil {
		return cfg, errors.New("DAYLOOM_LOG_LEVEL must be debug, info, warn or error")
	}
	if smtpURL := getenv("DAYLOOM_SMTP_URL"); smtpURL != "" {
		cfg.hasDefaultSender = getenv("DAYLOOM_MAIL_FROM") == ""
		cfg.SMTP, err = notify.ParseSMTP(smtpURL, cmp.Or(getenv("DAYLOOM_MAIL_FROM"), defaultSender(cfg.BaseURL)))
	}
	return cfg, err
}

// SetDomain makes the domain the base address. A base address that is set may only add a port to it.
func (cfg *Config) SetDomain(text string) (err error) {
	if cfg.Domain, err = certificate.ReadDomain(text); err != nil {
		return err
	}
	address := "https://" + cfg.Domain
	cfg.BaseURL = cmp.Or(cfg.BaseURL, address)
	if cfg.BaseURL != address && !strings.HasPrefix(cfg.BaseURL, address+":") {
		return fmt.Errorf("DAYLOOM_BASE_URL is %s, but --domain makes it %s: remove the variable", cfg.BaseURL, address)
	}
	if cfg.SMTP != nil && cfg.hasDefaultSender {
		return cfg.SMTP.SetSender(defaultSender(cfg.BaseURL))
	}
	return nil
}

// ReadSwitch reads a variable that is on or off.
func ReadSwitch(getenv func(string) string, name string, fallback bool) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(getenv(name))) {
	case "":
		return fallback, nil
	case "on", "true", "1", "yes":
		return true, nil
	case "off", "false", "0", "no":
		return false, nil
	}
	return false, fmt.Errorf("%s must be on or off, not %q", name, getenv(name))
}

func readSignUp(text string) (isInvitedOnly bool, err error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "", "open":
		return false, nil
	case "invited":
		return true, nil
	}
	return false, fmt.Errorf("DAYLOOM_SIGNUP must be open or invited, not %q", text)
}

func readBaseURL(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	u, err := url.Parse(strings.TrimSuffix(text, "/"))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.Path != "" || u.RawQuery != "" || u.User != nil {
		return "", fmt.Errorf("DAYLOOM_BASE_URL must be an address with no path, such as https://club.example.org, not %q", text)
	}
	return u.Scheme + "://" + strings.ToLower(u.Host), nil
}

// readPrefixes reads addresses and CIDR ranges, apart by commas or spaces.
func readPrefixes(getenv func(string) string, name string) ([]netip.Prefix, error) {
	var prefixes []netip.Prefix
	for _, text := range strings.Fields(strings.ReplaceAll(getenv(name), ",", " ")) {
		prefix, err := netip.ParsePrefix(text)
		if addr, addrErr := netip.ParseAddr(text); addrErr == nil {
			prefix, err = addr.Prefix(addr.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%s must list addresses or ranges, such as 127.0.0.1,10.0.0.0/8, not %q", name, text)
		}
		prefixes = append(prefixes, prefix.Masked())
	}
	return prefixes, nil
}

func defaultSender(baseURL string) string {
	host := "localhost"
	if u, err := url.Parse(baseURL); err == nil && u.Hostname() != "" && net.ParseIP(u.Hostname()) == nil {
		host = u.Hostname()
	}
	return "Dayloom <dayloom@" + host + ">"
}

// URLOf is how this machine reaches a listening address, for when no base URL is set.
func URLOf(addr string) string {
	host, port, _ := net.SplitHostPort(addr)
	if ip := net.ParseIP(host); host == "" || ip != nil && ip.IsUnspecified() {
		host = "localhost"
	}
	return "http://" + net.JoinHostPort(host, port)
}
