package certificate

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/caddyserver/certmagic"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/secret"
)

// Storage keeps certmagic's files in the database, sealed, so that all processes share one certificate and any of them
// can answer the authority's challenge.
type Storage struct {
	db   *db.DB
	keys *secret.Keys

	mu   sync.Mutex
	held map[string]func() // what releases each lock
}

func NewStorage(database *db.DB, keys *secret.Keys) *Storage {
	return &Storage{db: database, keys: keys, held: map[string]func(){}}
}

func purposeOf(key string) string { return "certificate " + key }

func (s *Storage) Store(ctx context.Context, key string, value []byte) error {
	sealed := s.keys.Seal(purposeOf(key), string(value))
	return s.db.CertificateFileSet(ctx, sqlc.CertificateFileSetParams{Path: key, Sealed: sealed, ModifiedAt: s.db.Now()})
}

// read counts a file that was sealed under another secret as missing, so that a new certificate is obtained.
func (s *Storage) read(ctx context.Context, key string) ([]byte, certmagic.KeyInfo, error) {
	file, err := s.db.CertificateFileGet(ctx, key)
	if db.NoRows(err) {
		err = fs.ErrNotExist
	}
	if err != nil {
		return nil, certmagic.KeyInfo{}, err
	}
	text, err := s.keys.Open(purposeOf(key), file.Sealed)
	if err != nil {
		return nil, certmagic.KeyInfo{}, fs.ErrNotExist
	}
	return []byte(text), certmagic.KeyInfo{Key: key, Modified: file.ModifiedAt, Size: int64(len(text)), IsTerminal: true}, nil
}

func (s *Storage) Load(ctx context.Context, key string) ([]byte, error) {
	value, _, err := s.read(ctx, key)
	return value, err
}

func (s *Storage) Stat(ctx context.Context, key string) (certmagic.KeyInfo, error) {
	_, info, err := s.read(ctx, key)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = s.List(ctx, key, false)
		info.Key = key
	}
	return info, err
}

func (s *Storage) Exists(ctx context.Context, key string) bool {
	_, err := s.Stat(ctx, key)
	return err == nil
}

func (s *Storage) Delete(ctx context.Context, key string) error {
	return s.db.CertificateFileDelete(ctx, key)
}

// List gives what was stored last first.
func (s *Storage) List(ctx context.Context, folder string, recursive bool) ([]string, error) {
	prefix := strings.TrimSuffix(folder, "/") + "/"
	keys, err := s.db.CertificateFileList(ctx, prefix)
	if err == nil && len(keys) == 0 {
		err = fs.ErrNotExist
	}
	if err != nil || recursive {
		return keys, err
	}
	var children []string
	for _, key := range keys {
		name, _, _ := strings.Cut(strings.TrimPrefix(key, prefix), "/")
		if !slices.Contains(children, prefix+name) {
			children = append(children, prefix+name)
		}
	}
	return children, nil
}

func (s *Storage) Lock(ctx context.Context, name string) error {
	release, err := s.db.Hold(ctx, purposeOf(name))
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.held[name] = release
	return nil
}

func (s *Storage) Unlock(_ context.Context, name string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if release, isHeld := s.held[name]; isHeld {
		delete(s.held, name)
		release()
	}
	return nil
}

// Newest is the certificate that was last stored for a domain, from any authority. Without one it fails with
// fs.ErrNotExist.
func (s *Storage) Newest(ctx context.Context, domain string) (*x509.Certificate, error) {
	keys, err := s.List(ctx, "certificates", true)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(keys, func(key string) bool { return path.Base(key) == domain+".crt" })
	if i < 0 {
		return nil, fs.ErrNotExist
	}
	return s.leaf(ctx, keys[i])
}

func (s *Storage) leaf(ctx context.Context, key string) (*x509.Certificate, error) {
	chain, err := s.Load(ctx, key)
	if err != nil {
		return nil, err
	}
	block, _ := pem.Decode(chain)
	if block == nil {
		return nil, errors.New("the stored certificate cannot be read")
	}
	return x509.ParseCertificate(block.Bytes)
}
