-- +goose Up
ALTER TABLE resources ADD setting text NOT NULL DEFAULT '' CHECK (setting IN ('', 'indoor', 'outdoor'));

-- Earlier closures stay plain blocks, because their reasons were written for staff alone.
ALTER TABLE events
    ADD is_closure boolean NOT NULL DEFAULT false, -- its title is the reason, which everybody may read
    ADD lesson_min integer CHECK (lesson_min > 0), -- cuts each date of a coaching slot into lessons
    ADD gap_min    integer CHECK (gap_min >= 0);

ALTER TABLE occurrences ADD cancel_note text NOT NULL DEFAULT ''; -- the club's reason, while it is cancelled

-- The court grid shows prices.
CREATE TRIGGER note_court_price AFTER UPDATE ON products FOR EACH ROW EXECUTE FUNCTION note_changed_subject('club_id');
