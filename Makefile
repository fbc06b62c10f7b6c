TEMPL_VERSION         := v0.3.1118
SQLC_VERSION          := v1.31.1
GOLANGCI_LINT_VERSION := v2.15.0
STRIPE_MOCK_VERSION   := v0.203.0

VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
TOOLS    := bin/tools
NODE_DIR := internal/testkit/node

.DEFAULT_GOAL := help
.PHONY: help build run test node-modules stripe-mock generate check-generated lint vet bench dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build the static binary bin/dayloom
	CGO_ENABLED=0 go build -ldflags "-X main.version=$(VERSION)" -o bin/dayloom ./cmd/dayloom

run: build ## Build and serve; pass flags as ARGS="--demo"
	exec bin/dayloom serve $(ARGS)

# The slowest package is named first, so that the others run beside it.
test: node-modules stripe-mock ## Run all tests; pass flags as TESTFLAGS="-race"
	go test $(TESTFLAGS) ./web ./...

bench: build ## Measure the real binary against its targets; pass flags as ARGS="--quick"
	CGO_ENABLED=0 go build -o bin/dayloom-bench ./cmd/dayloom-bench
	bin/dayloom-bench --binary bin/dayloom $(ARGS)

dist: ## Build release archives for Linux and macOS into dist/
	.ci/dist $(VERSION) $(TARGETS)

# Tests that need these packages skip without them, so a failure is fatal only in strict mode.
node-modules:
	@cd $(NODE_DIR) 2>/dev/null && [ -f package-lock.json ] || exit 0; \
	cmp -s package-lock.json node_modules/.installed-lock.json && exit 0; \
	if command -v npm >/dev/null && npm ci --no-audit --no-fund; then \
		mkdir -p node_modules && cp package-lock.json node_modules/.installed-lock.json; \
	elif [ "$$DAYLOOM_TEST_STRICT" = 1 ]; then \
		echo "npm ci did not succeed in $(NODE_DIR), and DAYLOOM_TEST_STRICT=1 requires it." >&2; exit 1; \
	else \
		echo "npm is missing or npm ci failed: tests that need Node packages will be skipped." >&2; \
	fi

stripe-mock: $(TOOLS)/stripe-mock ## Build the server that checks our requests to Stripe

generate: $(TOOLS)/templ $(TOOLS)/sqlc ## Regenerate the templ and sqlc code
	$(TOOLS)/templ generate -log-level warn
	$(TOOLS)/sqlc generate

# Generates from nothing in a copy and compares, which leaves the work tree
# alone and also finds output that is missing or has lost its source.
check-generated: $(TOOLS)/templ $(TOOLS)/sqlc ## Fail if generated code is stale
	@set -e; tmp=$$(mktemp -d); trap 'rm -rf "$$tmp"' EXIT; mkdir "$$tmp/current"; \
	find . \( -name .git -o -name node_modules -o -path ./bin \) -prune -o -type f \
		\( -name '*.templ' -o -name '*_templ.go' -o -name '*.sql' -o -path './db/sqlc/*' -o -name sqlc.yaml -o -name go.mod \) -print \
		| tar -cf - -T - | tar -xf - -C "$$tmp/current"; \
	cp -R "$$tmp/current" "$$tmp/fresh"; cd "$$tmp/fresh"; \
	find . -name '*.go' -exec grep -l '^// Code generated .* DO NOT EDIT\.$$' {} + | xargs rm -f; \
	"$(CURDIR)/$(TOOLS)/templ" generate -log-level warn; \
	"$(CURDIR)/$(TOOLS)/sqlc" generate; \
	cd ..; diff -rq current fresh || { echo "Generated code is stale: run make generate, and delete output whose source is gone." >&2; exit 1; }

lint: $(TOOLS)/golangci-lint ## Run golangci-lint on code and tests
	$(TOOLS)/golangci-lint run ./...

vet: ## Run go vet
	go vet ./...

# Each tool is built once per version, outside go.mod, and linked under its plain name.
define tool
.PHONY: $(TOOLS)/$(1)
$(TOOLS)/$(1): $(TOOLS)/$(1)@$(3)/$(1)
	@[ "$$$$(readlink $$@)" = $(1)@$(3)/$(1) ] || ln -sf $(1)@$(3)/$(1) $$@

$(TOOLS)/$(1)@$(3)/$(1):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$$(@D)" go install $(2)@$(3)
endef

$(eval $(call tool,templ,github.com/a-h/templ/cmd/templ,$(TEMPL_VERSION)))
$(eval $(call tool,sqlc,github.com/sqlc-dev/sqlc/cmd/sqlc,$(SQLC_VERSION)))
$(eval $(call tool,golangci-lint,github.com/golangci/golangci-lint/v2/cmd/golangci-lint,$(GOLANGCI_LINT_VERSION)))
$(eval $(call tool,stripe-mock,github.com/stripe/stripe-mock,$(STRIPE_MOCK_VERSION)))
