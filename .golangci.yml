version: "2"
linters:
  default: standard
  enable:
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    nolintlint:
      require-explanation: true
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: unreachable-code
  exclusions:
    rules:
      # These helpers assert on the error themselves, and return it for tests that want a closer look.
      - linters: [errcheck]
        path: _test\.go
        source: ^\s*row(Kind|Refuses|Unwritable|Faulty)\(
formatters:
  enable:
    - gofmt
