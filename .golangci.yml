version: "2"

run:
  tests: true
  timeout: 20m

formatters:
  enable: [gofmt]

linters:
  default: standard
  enable: [depguard, errorlint, lll, nolintlint, unconvert, unparam, usetesting, wastedassign]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    lll:
      line-length: 140
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true
    # Imports point one way:
    # base ← numeric ← model ← samples ← solvers ← data, spec, predict ← job ← subject ← problems ← suggest ← files, tui ← app.
    depguard:
      rules:
        base:
          files: ["**/internal/base/**"]
          list-mode: lax
          allow: [gapscope/internal/base]
          deny:
            - {pkg: gapscope, desc: the lowest layer imports nothing above it}
        numeric:
          files: ["**/internal/numeric/**"]
          list-mode: lax
          allow: [gapscope/internal/numeric]
          deny:
            - {pkg: gapscope, desc: the kernels stand alone}
        model:
          files: ["**/model/*.go", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/numeric]
          deny:
            - {pkg: gapscope, desc: model stands on the kernels alone}
        samples:
          files: ["**/internal/samples/**"]
          list-mode: lax
          allow: [gapscope/internal/base, gapscope/internal/numeric, gapscope/model, gapscope/internal/samples]
          deny:
            - {pkg: gapscope, desc: a design knows no solver}
        solvers:
          files: ["**/solvers/**", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/base, gapscope/internal/numeric, gapscope/model, gapscope/internal/samples, gapscope/solvers/internal]
          deny:
            - {pkg: gapscope, desc: "solvers stand on model, designs and the kernels alone"}
        # Within solvers: dd, linalg, form, farkas ← splitting, homotopy, simplex, finish ← certify ← the driver.
        linear-algebra:
          files: ["**/solvers/internal/{dd,linalg,form,farkas}/**"]
          list-mode: lax
          allow: [gapscope/solvers/internal/dd, gapscope/solvers/internal/linalg]
          deny:
            - {pkg: gapscope/solvers, desc: linear algebra knows no method}
        methods:
          files: ["**/solvers/internal/{splitting,homotopy,simplex,finish}/**"]
          list-mode: lax
          allow: [gapscope/solvers/internal/dd, gapscope/solvers/internal/linalg, gapscope/solvers/internal/form, gapscope/solvers/internal/farkas]
          deny:
            - {pkg: gapscope/solvers, desc: a method knows neither another method nor its certificate}
        data:
          files: ["**/internal/{data,spec,predict}/**"]
          list-mode: lax
          allow: [gapscope/internal/base, gapscope/internal/data]
          deny:
            - {pkg: gapscope, desc: data and settings are plain values}
        job:
          files: ["**/internal/job/**", "**/internal/subject/**", "**/problems/**", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/base, gapscope/internal/numeric, gapscope/model, gapscope/solvers, gapscope/internal/data, gapscope/internal/spec, gapscope/internal/samples, gapscope/internal/predict, gapscope/internal/job, gapscope/internal/subject]
          deny:
            - {pkg: gapscope, desc: a run knows neither the named problems nor files nor screens}
        no-subject:
          files: ["**/internal/job/**", "**/internal/files/**", "!$test"]
          deny:
            - {pkg: gapscope/internal/subject, desc: runs and files ask job.Subject}
        subjects:
          files: ["**/internal/subject/**", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/subject/parts, gapscope/internal/subject/imaging/noise]
          deny:
            - {pkg: gapscope/internal/subject, desc: a subject knows no other}
        suggest:
          files: ["**/internal/suggest/**"]
          deny:
            - {pkg: gapscope/tui, desc: the explorer asks for suggestions}
        formats:
          files: ["**/internal/files/formats/**", "!$test"]
          list-mode: lax
          allow: [gapscope/internal/base, gapscope/internal/numeric/kernel, gapscope/internal/data, gapscope/internal/files/formats]
          deny:
            - {pkg: gapscope, desc: file formats know only the data types and the kernels}
        files:
          files: ["**/internal/files/**"]
          deny:
            - {pkg: gapscope/tui, desc: files know no screen}
        below-the-app:
          files: ["$all", "!**/main.go", "!**/internal/app/**", "!$test"]
          deny:
            - {pkg: gapscope/internal/app, desc: only main calls the commands and the server}
        server:
          files: ["**/internal/app/server/**", "!$test"]
          deny:
            - {pkg: gapscope/internal/app/cli, desc: the command line starts the server}
        views:
          files: ["**/tui/internal/**", "!**/tui/internal/subjects/**", "!$test"]
          list-mode: lax
          allow: [gapscope/tui/internal/subjects$, gapscope/tui/internal/screen, gapscope/tui/internal/theme, gapscope/tui/internal/chart, gapscope/tui/internal/picture, gapscope/tui/internal/wording, gapscope/tui/internal/dialog, gapscope/tui/internal/operation]
          deny:
            - {pkg: gapscope/tui, desc: a view knows neither the root model nor another view}
            - {pkg: gapscope/internal/subject/, desc: a view asks screen.Subject}
        subjects-on-screen:
          files: ["**/tui/internal/subjects/**", "!$test"]
          list-mode: lax
          allow: [gapscope/tui/internal/screen, gapscope/tui/internal/theme, gapscope/tui/internal/chart, gapscope/tui/internal/picture, gapscope/tui/internal/wording, gapscope/tui/internal/dialog, gapscope/tui/internal/operation, gapscope/tui/internal/subjects]
          deny:
            - {pkg: gapscope/tui, desc: a subject's panes know neither the root model nor a view}
        # SSH visitors run these packages, so they have no way to a file.
        no-files:
          files: ["**/model/*.go", "**/solvers/**", "**/internal/base/**", "**/internal/{data,spec,samples,predict,job,subject,suggest}/**", "**/problems/**", "**/tui/**", "!$test"]
          deny:
            - {pkg: os, desc: this layer does no I/O}
            - {pkg: net, desc: this layer does no I/O}
            - {pkg: syscall, desc: this layer does no I/O}
            - {pkg: charm.land/bubbles/v2/filepicker, desc: it reads folders by itself}
            - {pkg: gapscope/internal/files, desc: files come and go through an interface}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
