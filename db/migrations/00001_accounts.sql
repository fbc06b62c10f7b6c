-- +goose Up
CREATE TABLE instance (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    secret    bytea NOT NULL
);

CREATE TABLE users (
    id          uuid PRIMARY KEY,
    email       text NOT NULL UNIQUE, -- trimmed and in lower case
    name        text NOT NULL,
    language    text NOT NULL,
    timezone    text NOT NULL, -- empty until the person, or their browser, names one
    is_admin    boolean NOT NULL,
    verified_at timestamptz,
    created_at  timestamptz NOT NULL
);

-- Apart from users, so that a hash never travels with a profile.
CREATE TABLE passwords (
    user_id uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    hash    text NOT NULL
);

CREATE TABLE sessions (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX sessions_user ON sessions (user_id);

CREATE TABLE refresh_tokens (
    token_hash bytea PRIMARY KEY,
    session_id uuid NOT NULL REFERENCES sessions ON DELETE CASCADE,
    used_at    timestamptz
);
CREATE INDEX refresh_tokens_session ON refresh_tokens (session_id);

CREATE TYPE link_purpose AS ENUM ('verify', 'reset');

CREATE TABLE account_links (
    token_hash bytea PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    purpose    link_purpose NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX account_links_user ON account_links (user_id);

CREATE TABLE rate_limits (
    key_hash   bytea PRIMARY KEY,
    attempts   integer NOT NULL,
    expires_at timestamptz NOT NULL
);

CREATE TABLE notices (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    topic      text NOT NULL,
    subject    text NOT NULL,
    body       text NOT NULL,
    path       text NOT NULL,
    created_at timestamptz NOT NULL,
    read_at    timestamptz
);
CREATE INDEX notices_user ON notices (user_id, id);
