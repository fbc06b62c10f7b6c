package main

import (
	"context"
	"errors"
	"fmt"
	"html"
	"net/http"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/labstack/echo/v4"
)

// floorTables are as plain as tables can be, so that the floors owe nothing to Dayloom's schema.
const floorTables = `
CREATE SCHEMA floor;
CREATE TABLE floor.dates AS
    SELECT o.id, e.title, o.starts_at, o.ends_at, o.capacity - o.taken AS places
    FROM occurrences o JOIN events e ON e.id = o.event_id ORDER BY o.starts_at;
CREATE INDEX ON floor.dates (starts_at);
CREATE TABLE floor.counter AS SELECT 0 AS taken;
CREATE TABLE floor.rows (id bigserial PRIMARY KEY, turn integer NOT NULL)`

func serveReadFloor(ctx context.Context, addr, databaseURL string) error {
	config, err := pgxpool.ParseConfig(databaseURL)
	if err != nil {
		return err
	}
	config.MaxConns = clients
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return err
	}
	defer pool.Close()
	e := echo.New()
	e.GET("/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok") })
	e.GET("/week", func(c echo.Context) error {
		from, err := time.Parse(time.DateOnly, c.QueryParam("date"))
		if err != nil {
			return err
		}
		rows, _ := pool.Query(c.Request().Context(),
			"SELECT id::text, title, starts_at, ends_at, places FROM floor.dates WHERE starts_at >= $1 AND starts_at < $2 ORDER BY starts_at", from, from.AddDate(0, 0, 7))
		var (
			page       []byte
			id, title  string
			start, end time.Time
			places     int
		)
		if _, err := pgx.ForEachRow(rows, []any{&id, &title, &start, &end, &places}, func() error {
			page = fmt.Appendf(page, "<a class=\"chip\" href=\"/o/%s\">%s–%s %s, %d left</a>\n", id, start.Format("Mon 15:04"), end.Format("15:04"), html.EscapeString(title), places)
			return nil
		}); err != nil {
			return err
		}
		return c.HTMLBlob(http.StatusOK, page)
	})
	context.AfterFunc(ctx, func() { _ = e.Close() })
	if err := e.Start(addr); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func writeFloor(ctx context.Context, pool *pgxpool.Pool, turn int) error {
	return pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, "UPDATE floor.counter SET taken = taken + 1"); err != nil {
			return err
		}
		_, err := tx.Exec(ctx, "INSERT INTO floor.rows (turn) VALUES ($1)", turn)
		return err
	})
}
