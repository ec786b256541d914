# Splits the models over four jobs and comments once. Make the job "modellint" the required check.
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
  shard:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: read
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - id: modellint
        uses: modellint/modellint@main
        with:
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
      - if: ${{ !cancelled() && steps.modellint.outputs.result-file }}
        uses: actions/upload-artifact@v7
        with:
          name: modellint-shard-${{ matrix.shard }}
          path: ${{ steps.modellint.outputs.result-file }}
          overwrite: true

  modellint:
    needs: shard
    if: always() # a job that is skipped counts as a success
    runs-on: ubuntu-latest
    permissions:
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: modellint-shard-*
          path: ${{ runner.temp }}/results
      - uses: modellint/modellint@main
        with:
          results: ${{ runner.temp }}/results
