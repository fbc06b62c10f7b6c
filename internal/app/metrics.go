package app

import (
	"context"
	"net/http"
	"net/http/pprof"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"dayloom/db"
)

var (
	upMetric          = prometheus.NewDesc("dayloom_database_up", "Whether the database answered this scrape.", nil, nil)
	connectionsMetric = prometheus.NewDesc("dayloom_database_connections", "This process's connections.", []string{"state"}, nil)
	jobsMetric        = prometheus.NewDesc("dayloom_jobs", "Jobs that have not completed, in all processes.", []string{"queue", "state"}, nil)
)

func newRegistry(database *db.DB) *prometheus.Registry {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), databaseCollector{database})
	return registry
}

type databaseCollector struct {
	db *db.DB
}

func (databaseCollector) Describe(out chan<- *prometheus.Desc) {
	out <- upMetric
	out <- connectionsMetric
	out <- jobsMetric
}

func (c databaseCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value int, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	pool := c.db.Pool.Stat()
	gauge(connectionsMetric, int(pool.AcquiredConns()), "busy")
	gauge(connectionsMetric, int(pool.IdleConns()), "idle")

	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	counts, err := c.db.CountJobs(ctx)
	if err != nil {
		gauge(upMetric, 0)
		return
	}
	gauge(upMetric, 1)
	for _, count := range counts {
		gauge(jobsMetric, count.Jobs, count.Queue, count.State)
	}
}

// ServeMetrics serves /metrics, and Go's profiles under /debug/pprof/, on an address of their own: they need no sign-in.
func (a *App) ServeMetrics(ctx context.Context, addr string) (stop func(), err error) {
	listener, err := Listen(ctx, addr, "--metrics-addr")
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(a.Metrics, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /debug/pprof/", pprof.Index)
	mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
	server := &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }()
	return func() { _ = server.Close() }, nil
}
