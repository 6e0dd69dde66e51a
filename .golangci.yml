version: "2"

run:
  tests: true
  timeout: 20m

formatters:
  enable: [gofmt]

linters:
  default: standard
  enable: [depguard, errorlint, nolintlint, unconvert, unparam, usetesting, wastedassign]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    nolintlint:
      require-explanation: true
      require-specific: true
    # Imports point one way:
    # kernels ← model ← solvers ← job ← problems ← tui ← server ← command line.
    depguard:
      rules:
        leaves:
          files: ["**/internal/numeric/kernel/**", "**/internal/numeric/tv/**", "**/internal/numeric/dct/**", "**/internal/core/data/**", "**/internal/core/spec/**", "**/internal/base/text/**", "**/internal/app/colour/**"]
          list-mode: lax
          allow: [gapscope/internal/numeric/kernel, gapscope/internal/numeric/tv, gapscope/internal/base/text]
          deny:
            - {pkg: gapscope, desc: the lowest layer imports nothing above it}
        model:
          files: ["**/model/*.go", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/numeric/kernel, gapscope/internal/numeric/dct]
          deny:
            - {pkg: gapscope, desc: model stands on the kernels alone}
        solvers:
          files: ["**/solvers/**", "!$test"]
          list-mode: lax
          allow: [gapscope/model, gapscope/solvers/internal, gapscope/internal/base/text, gapscope/internal/numeric/kernel, gapscope/internal/numeric/tv, gapscope/internal/numeric/dct]
          deny:
            - {pkg: gapscope, desc: solvers stand on model and the kernels alone}
        formats:
          files: ["**/internal/files/formats/**", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/core/data, gapscope/internal/base/text, gapscope/internal/files/formats]
          deny:
            - {pkg: gapscope, desc: file formats know only the data types}
        job:
          files: ["**/internal/core/job/**", "!$test"]
          deny:
            - {pkg: gapscope/problems, desc: problems are built on job}
        below-the-explorer:
          files: ["**/internal/core/job/**", "**/problems/**", "**/internal/files/experiment/**", "**/internal/files/output/**"]
          deny:
            - {pkg: gapscope/tui, desc: the explorer is above this layer}
        below-the-server:
          files: ["$all", "!**/internal/app/server/**", "!**/internal/app/cli/**", "!$test"]
          deny:
            - {pkg: gapscope/internal/app/server, desc: only the command line starts the server}
        below-the-command-line:
          files: ["$all", "!**/main.go", "!**/internal/app/cli/**", "!$test"]
          deny:
            - {pkg: gapscope/internal/app/cli, desc: only main calls the command line}
        views:
          files: ["**/tui/internal/**", "!$test"]
          list-mode: lax
          allow: [gapscope/tui/internal/screen, gapscope/tui/internal/theme, gapscope/tui/internal/chart, gapscope/tui/internal/picture]
          deny:
            - {pkg: gapscope/tui, desc: a view knows neither the root model nor another view}
        # SSH visitors run these packages, so they have no way to a file.
        no-files:
          files: ["**/model/*.go", "**/solvers/**", "**/internal/core/job/**", "**/internal/core/spec/**", "**/problems/**", "**/tui/**", "!$test"]
          deny:
            - {pkg: os, desc: this layer does no I/O}
            - {pkg: net, desc: this layer does no I/O}
            - {pkg: syscall, desc: this layer does no I/O}
            - {pkg: charm.land/bubbles/v2/filepicker, desc: it reads folders by itself}
            - {pkg: gapscope/internal/files/formats, desc: files arrive through an interface}
            - {pkg: gapscope/internal/files/output, desc: files leave through an interface}
            - {pkg: gapscope/internal/files/experiment, desc: files leave through an interface}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
