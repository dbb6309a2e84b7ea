version: "2"

run:
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - godox
    - intrange
    - misspell
    - nolintlint
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      # Imports point one way: see docs/architecture.md.
      rules:
        lp:
          files: ["**/lp/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/internal/aligned
            - github.com/pdlp/pdlp/internal/compensated
            - github.com/pdlp/pdlp/internal/parallel
        backend:
          files: ["**/internal/backend/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
        termination:
          files: ["**/solver/termination/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
            - github.com/pdlp/pdlp/internal/backend$
        method:
          files: ["**/solver/method/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
            - github.com/pdlp/pdlp/internal/backend$
            - github.com/pdlp/pdlp/internal/solver/termination
        algebra:
          files: ["**/solver/presolve/*.go", "**/solver/work/*.go", "**/solver/lu/*.go", "**/solver/basis/*.go", "**/solver/simplex/*.go", "**/solver/crossover/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
            - github.com/pdlp/pdlp/internal/aligned
            - github.com/pdlp/pdlp/internal/compensated
            - github.com/pdlp/pdlp/internal/parallel
            - github.com/pdlp/pdlp/internal/solver/typical
            - github.com/pdlp/pdlp/internal/solver/work
            - github.com/pdlp/pdlp/internal/solver/lu
            - github.com/pdlp/pdlp/internal/solver/basis
            - github.com/pdlp/pdlp/internal/solver/simplex
        certify:
          files: ["**/solver/certify/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
            - github.com/pdlp/pdlp/internal/aligned
            - github.com/pdlp/pdlp/internal/compensated
            - github.com/pdlp/pdlp/internal/parallel
            - github.com/pdlp/pdlp/internal/backend$
            - github.com/pdlp/pdlp/internal/solver/termination
            - github.com/pdlp/pdlp/internal/solver/presolve
        loop:
          files: ["**/solver/loop/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - gonum.org
            - github.com/pdlp/pdlp/lp$
            - github.com/pdlp/pdlp/internal/aligned
            - github.com/pdlp/pdlp/internal/compensated
            - github.com/pdlp/pdlp/internal/parallel
            - github.com/pdlp/pdlp/internal/backend$
            - github.com/pdlp/pdlp/internal/solver/termination
            - github.com/pdlp/pdlp/internal/solver/certify
            - github.com/pdlp/pdlp/internal/solver/method
            - github.com/pdlp/pdlp/internal/solver/typical
        below-the-solver:
          files: ["${base-path}/cpu/**", "${base-path}/gpu/**", "**/internal/format/**", "**/lpfile/*.go", "!**/format/scenario/*.go", "!**/format/ampl/*.go", "!$test"]
          deny:
            - pkg: github.com/pdlp/pdlp$
            - pkg: github.com/pdlp/pdlp/internal/solver
            - pkg: github.com/pdlp/pdlp/internal/distributed
            - pkg: github.com/pdlp/pdlp/internal/app
        solver:
          files: ["**/internal/solver/**", "!$test"]
          deny:
            - pkg: github.com/pdlp/pdlp$
            - pkg: github.com/pdlp/pdlp/cpu
            - pkg: github.com/pdlp/pdlp/gpu
            - pkg: github.com/pdlp/pdlp/internal/distributed
            - pkg: github.com/pdlp/pdlp/internal/app
        library:
          files: ["${base-path}/*.go", "**/internal/distributed/**", "**/internal/format/**", "!$test"]
          deny:
            - pkg: github.com/pdlp/pdlp/internal/app
    errcheck:
      # Text goes to a terminal, or to a buffered writer whose Flush is checked.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/pdlp/pdlp
