-- +goose Up
ALTER TABLE instance
    -- Where the site was last served, for commands that are run without the server's flags.
    ADD COLUMN base_url           text NOT NULL DEFAULT '',
    ADD COLUMN domain             text NOT NULL DEFAULT '', -- empty unless Dayloom gets the certificate itself
    ADD COLUMN backup_problem     text NOT NULL DEFAULT '', -- why the last backup failed, if it did
    ADD COLUMN sealed_mail_server bytea;

-- Certificates, their keys and the account at the authority, under the paths that certmagic gives them.
CREATE TABLE certificate_files (
    path        text PRIMARY KEY,
    sealed      bytea NOT NULL,
    modified_at timestamptz NOT NULL
);

-- What became of the last webhook since the keys were entered.
CREATE TYPE webhook_outcome AS ENUM ('none', 'accepted', 'refused');
ALTER TABLE payment_accounts ADD COLUMN last_webhook webhook_outcome NOT NULL DEFAULT 'none';

-- A long file is imported by a job, which reports here.
CREATE TYPE import_state AS ENUM ('preview', 'running', 'done', 'failed');
ALTER TABLE uploads
    ADD COLUMN state   import_state NOT NULL DEFAULT 'preview',
    ADD COLUMN kind    text NOT NULL DEFAULT '',
    ADD COLUMN percent integer NOT NULL DEFAULT 0 CHECK (percent BETWEEN 0 AND 100),
    ADD COLUMN outcome text NOT NULL DEFAULT ''; -- worded in the uploader's language
