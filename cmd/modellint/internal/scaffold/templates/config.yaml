version: 1
<models>

# A percentage is relative to the value before the change; a bare number is absolute.
gates:
<gates>

rules:
  # A change that drops a gate or shortens a mission fails until a maintainer labels it modellint-accept.
  loosened-check: error
