# Comments for fork-check.yml. It checks nothing out and runs nothing from the pull request.
# GitHub runs this file only from the default branch.
name: modellint comment

on:
  workflow_run:
    workflows: [modellint]
    types: [completed]

permissions: {}

jobs:
  comment:
    if: github.event.workflow_run.event == 'pull_request' && contains(fromJSON('["success", "failure"]'), github.event.workflow_run.conclusion)
    runs-on: ubuntu-latest
    permissions:
      actions: read
      pull-requests: write
    concurrency: modellint-${{ github.event.workflow_run.head_repository.id }}-${{ github.event.workflow_run.head_branch }}
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        continue-on-error: true # an earlier comment then says that nothing was checked
        with:
          name: modellint-result
          path: ${{ runner.temp }}/result
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - uses: modellint/modellint@main
        with:
          results: ${{ runner.temp }}/result
