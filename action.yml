name: modellint
description: Regenerates fault trees, Markov chains and failure-mode coverage, comments on what changed, and fails when a gate breaks.
branding: {icon: shield, color: green}

inputs:
  token:
    description: Token for the comment and for fetching the base. The comment needs `pull-requests` set to `write`.
    default: ${{ github.token }}
  working-directory:
    description: Directory to run in. The root is that of the nearest .modellint.yaml from there.
    default: .
  paths:
    description: Files or directories to check, one a line. By default, every model under the root.
  config:
    description: Config file, in place of the nearest .modellint.yaml.
  against:
    description: Branch, tag or commit whose merge base with the checkout is the base. By default, the event decides.
  label:
    description: Label with which a maintainer accepts a change that loosens its own check.
    default: modellint-accept
  comment:
    description: Whether to comment on the pull request, true or false.
    default: "true"
  comment-id:
    description: Tells this job's comment from those of other jobs. By default, made of working-directory, paths and config.
  shard:
    description: Check only the share I/N of the models, for a later job to merge.
  results:
    description: Saved results to merge and report instead of checking, as files, directories or patterns from the workspace, one a line.
  html:
    description: Whether to write the HTML page for a design review too, true or false. The output html-file names it.
    default: "false"
  cache:
    description: Whether to keep the program that the Action builds in the Actions cache, true or false.
    default: "true"

outputs:
  status:
    description: One of pass, fail and error. Empty if the pull request is not open.
    value: ${{ steps.check.outputs.status }}
  failed-gates:
    description: Number of failed gate checks that block the merge.
    value: ${{ steps.check.outputs.failed-gates }}
  errors:
    description: Number of error findings.
    value: ${{ steps.check.outputs.errors }}
  warnings:
    description: Number of warnings.
    value: ${{ steps.check.outputs.warnings }}
  changes:
    description: Number of metrics that changed.
    value: ${{ steps.check.outputs.changes }}
  loosened:
    description: Number of loosenings, accepted or not.
    value: ${{ steps.check.outputs.loosened }}
  result-file:
    description: Path of the result as JSON.
    value: ${{ steps.check.outputs.result-file }}
  sarif-file:
    description: Path of the result as SARIF.
    value: ${{ steps.check.outputs.sarif-file }}
  junit-file:
    description: Path of the result as JUnit XML.
    value: ${{ steps.check.outputs.junit-file }}
  html-file:
    description: Path of the HTML page, if the input html is true.
    value: ${{ steps.check.outputs.html-file }}

runs:
  using: composite
  steps:
    - id: find
      name: Look for a released modellint
      shell: bash
      env:
        SOURCE: ${{ github.action_path }}
        REPOSITORY: ${{ github.action_repository }}
        REF: ${{ github.action_ref }}
      run: bash "$SOURCE/.github/scripts/find.sh"

    - id: restore
      if: steps.find.outputs.ready != 'true' && inputs.cache != 'false'
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.find.outputs.program }}
        key: ${{ steps.find.outputs.key }}

    # Only where the runner's own Go will not do, since this changes the Go of later steps.
    - if: steps.find.outputs.ready != 'true' && steps.restore.outputs.cache-hit != 'true' && steps.find.outputs.go != ''
      uses: actions/setup-go@924ae3a1cded613372ab5595356fb5720e22ba16 # v6.5.0
      with:
        go-version: ${{ steps.find.outputs.go }}
        cache: false

    - name: Build modellint
      if: steps.find.outputs.ready != 'true' && steps.restore.outputs.cache-hit != 'true'
      shell: bash
      env:
        SOURCE: ${{ github.action_path }}
        PROGRAM: ${{ steps.find.outputs.program }}
        VERSION: ${{ steps.find.outputs.version }}
      run: |
        cd "$SOURCE"
        unset GOOS GOARCH GOFLAGS # which the workflow may have set for its own builds
        CGO_ENABLED=${CGO_ENABLED:-0} GOWORK=off GOTOOLCHAIN=auto go build -buildvcs=false -ldflags "-X main.release=$VERSION" -o "$PROGRAM" ./cmd/modellint

    # Saved here, since a job that fails its check saves nothing at its end.
    - if: steps.find.outputs.ready != 'true' && steps.restore.outputs.cache-hit != 'true' && inputs.cache != 'false'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.find.outputs.program }}
        key: ${{ steps.find.outputs.key }}

    - id: check
      name: Run modellint
      shell: bash
      env:
        PROGRAM: ${{ steps.find.outputs.program }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_AGAINST: ${{ inputs.against }}
        INPUT_LABEL: ${{ inputs.label }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_COMMENT_ID: ${{ inputs.comment-id }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_RESULTS: ${{ inputs.results }}
        INPUT_HTML: ${{ inputs.html }}
      run: |
        "$PROGRAM" version
        exec "$PROGRAM" action
