repos:
  - repo: https://github.com/modellint/modellint
    rev: <ref>
    hooks:
      - id: modellint
