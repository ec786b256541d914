repos:
  - repo: https://github.com/modellint/modellint
    rev: <% .Ref %>
    hooks:
      - id: modellint
<%- if ne .Dir "." %>
        args: [--config, <% printf "%s/.modellint.yaml" .Dir | printf "%q" %>]
<%- end %>
