- id: ocheck
  name: ocheck
  description: Find inputs that crash OCaml code, or prove that there are none.
  entry: ocheck --hook
  language: golang
  files: \.mli?$
  # One process uses every core, and analyses a module that many files need only once.
  require_serial: true
  minimum_pre_commit_version: 3.0.0

- id: ocheck-system
  name: ocheck
  description: The same, with the ocheck that is installed. It builds nothing.
  entry: ocheck --hook
  language: system
  files: \.mli?$
  require_serial: true
