# Both hooks run on every commit: a model may include any file, and a commit may only delete.
# The stages have their older names, which pre-commit knows both before and after 3.2.
- id: modellint
  name: modellint
  description: Checks the system models that are being committed against their baselines and gates.
  entry: modellint check --tracked --quiet
  language: golang
  pass_filenames: false
  always_run: true
  stages: [commit, merge-commit, push, manual]

- id: modellint-update
  name: modellint update
  description: Writes the baselines of the system models that are being committed, and stops the commit if any changed.
  entry: modellint update --tracked --quiet
  language: golang
  pass_filenames: false
  always_run: true
  stages: [commit, merge-commit, manual]
