name: <job>

# No `paths` filter: a required check that does not run blocks the merge.
on:
  pull_request:
    # `edited` is for a change of the target branch, and the labels for accepting a loosening.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  # Only a run on the default branch fills a cache that every pull request can use.
  push:
    branches: [<branch>]

permissions: {}

# A label or an edit leaves the head where it is, so a run that it cancelled would block the merge.
concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: ${{ github.event.action == 'synchronize' }}

jobs:
  <job>:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
<checkout>
      - uses: modellint/modellint@<ref>
