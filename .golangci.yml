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
formatters:
  enable:
    - gofmt
