version: "2"
run:
  build-tags: [cloud, shared, browser]
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, lll, nolintlint, revive, unconvert]
  settings:
    depguard:
      rules:
        beam:
          files: ["**/internal/**"]
          deny:
            - {pkg: github.com/apache/beam, desc: only pipelines and transforms may use Beam}
        pipelines:
          files: ["**/internal/**", "!**/internal/cli/annotate/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/pipelines, desc: only cli/annotate may start a pipeline}
            - {pkg: github.com/emend-nlp/emend/transforms, desc: only pipelines may use the transforms}
        # Each group imports only itself and the groups below it: see docs/architecture.md.
        core:
          files: ["**/internal/core/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/ml, desc: core stands below ml}
            - {pkg: github.com/emend-nlp/emend/internal/data, desc: core stands below data}
            - {pkg: github.com/emend-nlp/emend/internal/nlp, desc: core stands below nlp}
            - {pkg: github.com/emend-nlp/emend/internal/lang, desc: core stands below lang}
            - {pkg: github.com/emend-nlp/emend/internal/run, desc: core stands below run}
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: core stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: core stands below cli}
        ml:
          files: ["**/internal/ml/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/data, desc: ml stands below data}
            - {pkg: github.com/emend-nlp/emend/internal/nlp, desc: ml stands below nlp}
            - {pkg: github.com/emend-nlp/emend/internal/lang, desc: ml stands below lang}
            - {pkg: github.com/emend-nlp/emend/internal/run, desc: ml stands below run}
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: ml stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: ml stands below cli}
        data: # The tests of ingest follow each input format through a real model.
          files: ["**/internal/data/**", "!**/internal/data/ingest/*_test.go"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/nlp, desc: data stands below nlp}
            - {pkg: github.com/emend-nlp/emend/internal/lang, desc: data stands below lang}
            - {pkg: github.com/emend-nlp/emend/internal/run, desc: data stands below run}
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: data stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: data stands below cli}
        nlp:
          files: ["**/internal/nlp/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/lang, desc: nlp stands below lang}
            - {pkg: github.com/emend-nlp/emend/internal/run, desc: nlp stands below run}
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: nlp stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: nlp stands below cli}
        lang:
          files: ["**/internal/lang/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/run, desc: lang stands below run}
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: lang stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: lang stands below cli}
        run:
          files: ["**/internal/run/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/study, desc: run stands below study}
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: run stands below cli}
        study:
          files: ["**/internal/study/**"]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/cli, desc: study stands below cli}
        languages:
          files: ["$all", "!**/internal/lang/**", "!**/scripts/**"]
          list-mode: lax
          allow: [github.com/emend-nlp/emend/internal/lang/english/englishtest]
          deny:
            - {pkg: github.com/emend-nlp/emend/internal/lang/english, desc: reach a language through lang/engine}
            - {pkg: github.com/emend-nlp/emend/internal/lang/estonian, desc: reach a language through lang/engine}
            - {pkg: github.com/emend-nlp/emend/internal/lang/generic, desc: reach a language through lang/engine}
    lll:
      line-length: 130
      tab-width: 4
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
