version: "2"
sql:
  - engine: postgresql
    schema: db/migrations
    queries:
      - queries/account
      - queries/announcement
      - queries/audit
      - queries/billing
      - queries/booking
      - queries/calendar
      - queries/certificate
      - queries/club
      - queries/coaching
      - queries/credit
      - queries/desk
      - queries/exchange
      - queries/family
      - queries/hosting
      - queries/membership
      - queries/notify
      - queries/order
      - queries/paperwork
      - queries/quota
      - queries/plan
      - queries/ratelimit
      - queries/report
      - queries/routine
      - queries/sentform
      - queries/timetable
      - queries/training
      - queries/upkeep
    gen:
      go:
        package: sqlc
        out: db/sqlc
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
        query_parameter_limit: 2
        initialisms: [id, uid, url, ip, api, pdf]
        rename:
          rrule: RRule
          resource_ids: ResourceIDs
          ids: IDs
          parts: Features
          tier_ids: TierIDs
          guardian_ids: GuardianIDs
          dependant_ids: DependantIDs
        overrides:
          - { db_type: uuid, go_type: github.com/google/uuid.UUID }
          - { db_type: uuid, nullable: true, go_type: { import: github.com/google/uuid, type: UUID, pointer: true } }
          - { db_type: timestamptz, go_type: time.Time }
          - { db_type: timestamptz, nullable: true, go_type: { import: time, type: Time, pointer: true } }
          - { db_type: pg_catalog.timestamp, go_type: time.Time }
          - { db_type: date, go_type: dayloom/internal/span.Date }
          - { db_type: date, nullable: true, go_type: dayloom/internal/span.Date }
          - { db_type: pg_catalog.int4, go_type: { type: int } }
          - { db_type: pg_catalog.int4, nullable: true, go_type: { type: int, pointer: true } }
          - { column: plan_sessions.kind, go_type: dayloom/internal/placement.Kind }
          - { column: plan_sessions.work_from, go_type: { type: int } }
          - { column: plan_sessions.work_to, go_type: { type: int } }
          - { column: plan_sessions.unit, go_type: dayloom/internal/placement.Unit }
          - { column: plan_sessions.class, go_type: { import: dayloom/internal/workout, type: Class, pointer: true } }
          - { column: class_marks.kind, go_type: dayloom/internal/workout.ClassKind }
          - { column: training_logs.focus, go_type: dayloom/internal/workout.Focus }
          - { column: training_logs.exercises, go_type: dayloom/internal/workout.Performances }
          - { column: training_preferences.unit, go_type: dayloom/internal/workout.Unit }
          - { column: training_preferences.swaps, go_type: dayloom/internal/workout.Swaps }
          - { column: products.rates, go_type: dayloom/internal/pricing.Rates }
          - { column: products.refund_scale, go_type: dayloom/internal/pricing.Scale }
          - { column: tiers.refund_scale, go_type: dayloom/internal/pricing.Scale }
          - { column: order_terms.withdrawal_scale, go_type: dayloom/internal/pricing.Scale }
          - { column: tiers.includes, go_type: dayloom/internal/pricing.Includes }
          - { column: order_terms.includes, go_type: dayloom/internal/pricing.Includes }
          - { column: orders.hire_rates, go_type: dayloom/internal/pricing.Rates }
          - { column: orders.refund_scale, go_type: dayloom/internal/pricing.Scale }
          - { column: quotas.per, go_type: dayloom/internal/pricing.Per }
          - { column: quotas.hours, go_type: dayloom/internal/pricing.Hours }
          - { column: clubs.first_weekday, go_type: time.Weekday }
          - { column: business_hours.start_minute, go_type: dayloom/internal/span.TimeOfDay }
          - { column: business_hours.end_minute, go_type: dayloom/internal/span.TimeOfDay }
