// Package secret derives keys from the instance's secret, and signs, seals and makes tokens with them.
package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
)

// Keys gives each purpose a key of its own, so that what is valid for one is useless for another.
type Keys struct {
	master []byte
}

// NewKeys mixes the random secret kept in the database with the operator's own, which may be empty. A short secret
// therefore weakens nothing, and with a good one a stolen copy of the database opens nothing.
func NewKeys(stored []byte, configured string) *Keys {
	return &Keys{master: mac(stored, configured)}
}

func mac(key []byte, message string) []byte {
	h := hmac.New(sha256.New, key)
	h.Write([]byte(message))
	return h.Sum(nil)
}

// For is the 32-byte key for a purpose.
func (k *Keys) For(purpose string) []byte { return mac(k.master, purpose) }

// Sign returns a signature that is safe in a URL.
func (k *Keys) Sign(purpose, message string) string {
	return base64.RawURLEncoding.EncodeToString(mac(k.For(purpose), message)[:24])
}

func (k *Keys) Verify(purpose, message, signature string) bool {
	return hmac.Equal([]byte(signature), []byte(k.Sign(purpose, message)))
}

func (k *Keys) cipher(purpose string) cipher.AEAD {
	// Neither call can fail with a 32-byte AES key.
	block, _ := aes.NewCipher(k.For(purpose))
	aead, _ := cipher.NewGCMWithRandomNonce(block)
	return aead
}

// Seal encrypts text for storage.
func (k *Keys) Seal(purpose, text string) []byte {
	return k.cipher(purpose).Seal(nil, nil, []byte(text), nil) //nolint:gosec // This AEAD draws its own nonce.
}

// Open is the inverse of Seal.
func (k *Keys) Open(purpose string, sealed []byte) (string, error) {
	text, err := k.cipher(purpose).Open(nil, nil, sealed, nil)
	if err != nil {
		return "", errors.New("cannot decrypt a stored secret: DAYLOOM_SECRET is not the one it was stored with")
	}
	return string(text), nil
}

// NewToken returns a random token to hand out and the hash to store in its place.
func NewToken() (token string, hash []byte) {
	token = rand.Text()
	return token, Hash(token)
}

func Hash(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}
