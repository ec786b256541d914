# The required check of a repository that takes pull requests from forks. It cannot write;
# fork-comment.yml posts the result that it saves.
name: modellint

on:
  pull_request:
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:

permissions: {}

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  modellint:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - id: modellint
        uses: modellint/modellint@main
        with:
          comment: false
      - if: ${{ !cancelled() && steps.modellint.outputs.result-file }}
        uses: actions/upload-artifact@v7
        with:
          name: modellint-result
          path: ${{ steps.modellint.outputs.result-file }}
          overwrite: true
