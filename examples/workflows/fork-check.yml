# The required check of a repository that takes pull requests from forks. It cannot write;
# fork-comment.yml posts the result that it saves.
name: modellint

on:
  pull_request:
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  # Only a run on the default branch fills a cache that every pull request can use.
  push:
    branches: [main]

permissions: {}

# A label or an edit leaves the head where it is, so a run that it cancelled would block the merge.
concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: ${{ github.event.action == 'synchronize' }}

jobs:
  modellint:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: read
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - id: modellint
        uses: modellint/modellint@main
        with:
          comment: false
      - if: ${{ !cancelled() && steps.modellint.outputs.result-file }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: modellint-result
          path: ${{ steps.modellint.outputs.result-file }}
          overwrite: true
