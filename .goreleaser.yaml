# The archives that scripts/release builds. Nothing here publishes them.
version: 2
project_name: emend

builds:
  - main: ./cmd/emend
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: >-
      emend_{{ .Version }}_{{ if eq .Os "darwin" }}macos{{ else }}{{ .Os }}{{ end }}_{{ if eq .Arch "amd64" }}x86-64{{ else }}{{ .Arch }}{{ end }}
    wrap_in_directory: true
    formats: [tar.gz]
    format_overrides:
      - {goos: windows, formats: [zip]}
    files:
      - README.md
      - LICENSE
      - NOTICE
      - NOTICE-libraries
      - CITATION.cff
      - docs/*
      - models/*/README.md
      - testdata/README.md
      - testdata/essays.csv

checksum:
  name_template: checksums.txt

snapshot:
  version_template: "{{ .Env.EMEND_RELEASE }}"

changelog:
  disable: true

release:
  disable: true
