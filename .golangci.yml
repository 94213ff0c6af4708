version: "2"
run:
  build-tags: [cloud, shared, browser]
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, nolintlint, revive, unconvert]
  settings:
    depguard:
      rules:
        engine:
          files: ["**/internal/**"]
          deny:
            - pkg: github.com/apache/beam
              desc: only pipelines and transforms may use Beam
    revive:
      rules:
        - name: exported
          arguments: [disable-stuttering-check]
        - name: package-comments
        - name: context-as-argument
          arguments: [{allow-types-before: "*testing.T"}]
        - name: error-return
        - name: unreachable-code
  exclusions:
    rules:
      # A message that cannot be printed cannot be reported either.
      - linters: [errcheck]
        text: fmt\.Fprint
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
