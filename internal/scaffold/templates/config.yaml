version: 1
<%- with .Models %>

models:
<%- range . %>
  - <% printf "%q" . %>
<%- end %>
<%- end %>

# A percentage is relative to the value before the change; a bare number is absolute.
gates:
<%- range .Gates %>
  - <% . %>
<%- else %>
  # None of the models gives a figure yet.
<%- end %>
<%- with .Ceilings %>

  # The gates above let a figure creep up in small steps. Put your targets in place of these
  # present values, and uncomment them.
<%- range . %>
  # - <% . %>
<%- end %>
<%- end %>

rules:
  # A change that drops a gate or shortens a mission fails until a maintainer labels it modellint-accept.
  loosened-check: error
