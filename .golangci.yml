version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - mirror
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign

  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      # Text goes to buffered writers, which report a failure when they are flushed, or to stderr.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]

    # Imports run one way: cmd, lint, sarif, rules, analyses, frontend.
    # A test may import upward to build its fixtures.
    depguard:
      rules:
        sarif:
          files: ["**/sarif/**", "!$test"]
          deny:
            - { pkg: ocheck/lint, desc: sarif is below the driver }
        rules:
          files: ["**/rules/**", "!$test"]
          deny:
            - { pkg: ocheck/lint, desc: rules are below the driver }
            - { pkg: ocheck/sarif, desc: rules know no output format }
        analyses:
          files: ["**/analyses/**", "!$test"]
          deny:
            - { pkg: ocheck/lint, desc: analyses know no files or flags }
            - { pkg: ocheck/sarif, desc: analyses know no output format }
            - { pkg: ocheck/rules, desc: analyses are below the rules }
        frontend:
          files: ["**/frontend/**", "!$test"]
          deny:
            - { pkg: ocheck/lint, desc: the frontend is the lowest layer }
            - { pkg: ocheck/sarif, desc: the frontend is the lowest layer }
            - { pkg: ocheck/rules, desc: the frontend is the lowest layer }
            - { pkg: ocheck/analyses, desc: the frontend is the lowest layer }
        command:
          files: ["!**/cmd/ocheck/**"]
          deny:
            - { pkg: ocheck/cmd, desc: nothing is above the command }
        core:
          files: ["**/frontend/core/**", "!$test"]
          list-mode: lax
          allow: [ocheck/frontend/core]
          deny:
            - { pkg: ocheck/, desc: the calculus depends on nothing }
        interp:
          files: ["**/analyses/interp/**", "!$test"]
          list-mode: lax
          allow: [ocheck/frontend/core]
          deny:
            - { pkg: ocheck/, desc: the interpreter knows the calculus and no domain }
        numeric:
          files: ["**/analyses/numeric/**", "!$test"]
          list-mode: lax
          allow: [ocheck/analyses/numeric]
          deny:
            - { pkg: ocheck/, desc: numeric domains know nothing of OCaml }
        # In the value analysis: effort, facts, term, state, then arith and explain, then value itself.
        effort:
          files: ["**/analyses/effort/**", "!$test"]
          list-mode: lax
          allow: [ocheck/analyses/numeric, ocheck/frontend/core, ocheck/internal]
          deny:
            - { pkg: ocheck/, desc: effort looks only at the code }
        facts:
          files: ["**/analyses/value/facts/**", "!$test"]
          list-mode: lax
          allow: [ocheck/analyses/numeric]
          deny:
            - { pkg: ocheck/, desc: facts know only numbers }
        term:
          files: ["**/analyses/value/term/**", "!$test"]
          deny:
            - { pkg: ocheck/analyses/value/state, desc: terms are below states }
        below-value:
          files: ["**/analyses/value/*/**", "!$test"]
          deny:
            - { pkg: ocheck/analyses/value$, desc: only value itself imports this }
            - { pkg: ocheck/analyses/value/arith, desc: only value itself imports this }
            - { pkg: ocheck/analyses/value/explain, desc: only value itself imports this }
        value:
          files: ["**/analyses/value/**", "!$test"]
          deny:
            - { pkg: ocheck/analyses/concrete, desc: a proof rests on no run }
            - { pkg: ocheck/analyses/witness, desc: a proof rests on no run }
            - { pkg: ocheck/analyses/judge, desc: a proof rests on no run }
            - { pkg: ocheck/analyses/intent, desc: a proof rests on no run }
        # In the search: input, then solve and render, then witness itself, the judge and intent.
        below-witness:
          files: ["**/analyses/witness/*/**", "!$test"]
          deny:
            - { pkg: ocheck/analyses/witness$, desc: only witness itself imports this }
            - { pkg: ocheck/analyses/witness/solve, desc: only witness itself imports this }
            - { pkg: ocheck/analyses/witness/render, desc: only witness itself imports this }
        witness:
          files: ["**/analyses/witness/**", "**/analyses/concrete/**", "!$test"]
          deny:
            - { pkg: ocheck/analyses/value, desc: a witness rests on no proof }
            - { pkg: ocheck/analyses/judge, desc: a witness rests on no proof }
            - { pkg: ocheck/analyses/intent, desc: a witness rests on no proof }
        tree-sitter:
          files: ["!**/frontend/syntax/**"]
          deny:
            - { pkg: github.com/smacker/go-tree-sitter, desc: only frontend/syntax sees tree-sitter }
        internal:
          files: ["**/internal/**", "!**/lint/**", "!**/analyses/**", "!**/frontend/**", "!**/cmd/**", "!$test"]
          deny:
            - { pkg: ocheck/, desc: the small helpers import nothing of ours }
        testkit:
          files: ["!$test", "!**/testkit/**", "!**/*test/**"]
          deny:
            - { pkg: ocheck/testkit, desc: only tests use oracles and generators }

  exclusions:
    presets:
      - std-error-handling

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt

run:
  allow-serial-runners: true
