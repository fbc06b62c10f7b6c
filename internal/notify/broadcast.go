package notify

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// broadcastBatch bounds the memory that a broadcast takes, since every mail's job has a copy of the text.
const broadcastBatch = 500

// Broadcast is one text for many people. Unlike a Notice it is about none of them, so it names nobody, and a guardian of
// several gets it just as anybody else does.
type Broadcast struct {
	Subject, Body, Path string
}

// Readership is whom a Broadcast would reach.
type Readership struct {
	readers []reader
}

type reader struct {
	sqlc.NoticeListReadersRow
	isMailed bool
}

func (r reader) hasUnsubscribed() bool {
	return slices.Contains(r.MutedTopics, string(TopicAnnouncement))
}

// Readership adds the people's guardians, and chooses one reader to mail at each address. An address gets no mail if
// anybody who has it has unsubscribed.
func (s *Service) Readership(ctx context.Context, q *sqlc.Queries, userIDs []uuid.UUID) (Readership, error) {
	rows, err := q.NoticeListReaders(ctx, userIDs)
	readers := make([]reader, len(rows))
	isSettled := map[string]bool{}
	for i, row := range rows {
		readers[i] = reader{NoticeListReadersRow: row}
		if readers[i].hasUnsubscribed() {
			isSettled[strings.ToLower(row.Email)] = true
		}
	}
	for i, r := range readers {
		address := strings.ToLower(r.Email)
		if !isSettled[address] && s.canReach(address) && !slices.Contains(r.MutedTopics, string(EveryTopic)) {
			readers[i].isMailed, isSettled[address] = true, true
		}
	}
	return Readership{readers}, fault.During("list the readers", err)
}

// Addresses is how many mails a Broadcast would make.
func (r Readership) Addresses() (count int) {
	for _, reader := range r.readers {
		if reader.isMailed {
			count++
		}
	}
	return count
}

// Broadcast fills every reader's inbox and queues their mail and pushes, all in the caller's transaction.
func (s *Service) Broadcast(ctx context.Context, tx *db.Tx, b Broadcast, to Readership) error {
	for batch := range slices.Chunk(to.readers, broadcastBatch) {
		if err := s.broadcastTo(ctx, tx, b, batch); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) broadcastTo(ctx context.Context, tx *db.Tx, b Broadcast, readers []reader) error {
	rows := sqlc.NoticeInsertForAllParams{Topic: string(TopicAnnouncement), Subject: b.Subject, Body: b.Body, Path: b.Path, Now: tx.Now}
	var mails []river.JobArgs
	urgent := pushes{}
	for _, r := range readers {
		rows.IDs, rows.UserIds = append(rows.IDs, db.NewID()), append(rows.UserIds, r.ID)
		notice := Notice{UserID: r.ID, Topic: TopicAnnouncement, Path: b.Path}
		if !r.hasUnsubscribed() {
			urgent.add(notice, b.Subject, b.Body, tx.Now)
		}
		if r.isMailed {
			l := i18n.For(r.Language)
			mails = append(mails, s.job(Mail{
				To: r.Email, Language: l.Code, Subject: b.Subject, Body: b.Body, Action: l.T("mail.open"), Path: b.Path, Mailing: mailingOf(notice),
			}))
		}
	}
	if err := tx.NoticeInsertForAll(ctx, rows); err != nil {
		return fault.During("fill the inboxes", err)
	}
	pushed, err := urgent.jobs(ctx, tx)
	if err != nil {
		return fault.During("list the devices", err)
	}
	return fault.During("queue the mail", tx.Enqueue(ctx, append(mails, pushed...)...))
}
