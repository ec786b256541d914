# Splits the models over four jobs and comments once. Make the job "modellint" the required check.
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
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - id: modellint
        uses: modellint/modellint@main
        with:
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
      - if: ${{ !cancelled() && steps.modellint.outputs.result-file }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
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
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: modellint-shard-*
          path: ${{ runner.temp }}/results
      - uses: modellint/modellint@main
        with:
          results: ${{ runner.temp }}/results
