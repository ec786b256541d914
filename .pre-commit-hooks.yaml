# Both hooks read git's index, and run on every commit: a model may include any file, and a commit may only delete.
- id: modellint
  name: modellint
  description: Checks the system models that are being committed against their baselines and gates.
  entry: modellint check --staged --quiet
  language: golang
  pass_filenames: false
  always_run: true

- id: modellint-update
  name: modellint update
  description: Writes the baselines of the system models that are being committed, and stops the commit if any changed.
  entry: modellint update --staged --quiet
  language: golang
  pass_filenames: false
  always_run: true
