-- +goose Up

-- What somebody sets in motion through a role ends with that role, so each such thing names them. Null means that it
-- was done before this was recorded.
ALTER TABLE invitations ADD invited_by uuid REFERENCES users ON DELETE SET NULL;

ALTER TABLE club_members
    ADD waiting_role  role, -- given by a file, and held back until the person's address is verified
    ADD role_given_by uuid REFERENCES users ON DELETE SET NULL;
CREATE INDEX club_members_role_giver ON club_members (role_given_by) WHERE role_given_by IS NOT NULL;

-- Earlier imports did not record a role. Each of their rows is about a stand-in, a verified account, or one that took a
-- stand-in over by the club's invitation.
ALTER TABLE imported_members
    ADD role                  role,
    ADD is_vouched            boolean NOT NULL DEFAULT true, -- false makes an unverified account's holdings wait
    ADD membership_waits      boolean NOT NULL DEFAULT false,
    ADD waiting_credits       integer NOT NULL DEFAULT 0 CHECK (waiting_credits >= 0),
    ADD waiting_credit_months integer NOT NULL DEFAULT 0;

-- The rest keeps what reports need of the past, which would otherwise change with the present.

-- How a resource stood until it was changed or deleted. Its first row, which is not active, is the time before it was made.
CREATE TABLE resource_history (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    club_id     uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    resource_id uuid NOT NULL,
    title       text NOT NULL,
    is_active   boolean NOT NULL,
    hours       jsonb NOT NULL, -- its rows of business_hours
    ends_at     timestamptz NOT NULL
);
CREATE INDEX resource_history_club ON resource_history (club_id, ends_at);

-- The dates that a deleted resource was used for.
CREATE TABLE former_resource_uses (
    club_id       uuid NOT NULL,
    occurrence_id uuid NOT NULL,
    resource_id   uuid NOT NULL,
    PRIMARY KEY (occurrence_id, resource_id),
    FOREIGN KEY (club_id, occurrence_id) REFERENCES occurrences (club_id, id) ON DELETE CASCADE
);

CREATE INDEX occurrences_deleted_afterwards ON occurrences (club_id, ends_at) WHERE cancelled_at >= starts_at;

-- Each unbroken stretch of a membership. The latest has no end here, since it ends when the membership does.
CREATE TABLE membership_spells (
    club_id       uuid NOT NULL,
    membership_id uuid NOT NULL,
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz,
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id) ON DELETE CASCADE
);
CREATE INDEX membership_spells_membership ON membership_spells (membership_id);

-- Renewing has moved a period's start on, so one that has begun counts from when its membership was made.
INSERT INTO membership_spells (club_id, membership_id, starts_at)
SELECT club_id, id, CASE WHEN current_period_start > now() THEN current_period_start ELSE least(created_at, current_period_start) END
FROM memberships;

-- A trigger writes the table, so that no way of starting or renewing a membership can forget to.
-- +goose StatementBegin
CREATE FUNCTION start_membership_spell() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        UPDATE membership_spells SET ends_at = OLD.current_period_end WHERE membership_id = NEW.id AND ends_at IS NULL;
    END IF;
    INSERT INTO membership_spells (club_id, membership_id, starts_at) VALUES (NEW.club_id, NEW.id, NEW.current_period_start);
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER first_spell AFTER INSERT ON memberships FOR EACH ROW EXECUTE FUNCTION start_membership_spell();

-- A provider's next period may start a little after our estimate of the last one's end, which is no lapse.
CREATE TRIGGER next_spell AFTER UPDATE OF current_period_start ON memberships FOR EACH ROW
    WHEN (NEW.current_period_start > OLD.current_period_end AND NEW.ended_at IS NULL
          AND (NEW.subscription_id = '' OR NEW.current_period_start > OLD.current_period_end + interval '3 days'))
    EXECUTE FUNCTION start_membership_spell();
