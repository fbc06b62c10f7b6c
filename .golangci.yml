version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - durationcheck
    - errorlint
    - exhaustive
    - gocritic
    - gosec
    - misspell
    - nilerr
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    gosec:
      excludes:
        - G104 # errcheck covers unchecked errors
        - G204 # programs are run without a shell, from paths that the operator chose
        - G304 # files are opened at paths that the operator chose
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      enable-default-rules: true
      rules:
        - name: exported
          disabled: true
        - name: dot-imports
          arguments: [{ allowed-packages: [dayloom/internal/testkit/apptest] }]
    staticcheck:
      dot-import-whitelist: [dayloom/internal/testkit/apptest]
  exclusions:
    generated: strict
    presets:
      - std-error-handling
    paths:
      - node_modules
    rules:
      # Translations, and the tests that quote them, are not English.
      - path: (i18n|locales?|translations?)/
        linters: [misspell]
      # Tests hold made-up passwords, seeded random numbers and loose file modes.
      - path: _test\.go$
        linters: [gosec]

formatters:
  enable:
    - gofumpt
    - goimports
  settings:
    gofumpt:
      module-path: dayloom
    goimports:
      local-prefixes: [dayloom]
  exclusions:
    generated: strict
    paths:
      - node_modules

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
