version: 1
# The drawings under plantuml, sysml and xmi repeat these models; check them by name.
models: ["*.model.yaml", cooling.xml, plantuml/pumps.model.yaml]
gates:
  - {analysis: "**", metric: probability, max_increase: 10%}
  - {analysis: "**", metric: single_points, max_increase: 0}
  - {analysis: "*/fmmd/*", metric: coverage, min: 100%}
  - {analysis: "ramp-meter/activity/*", metric: probability, max: 6.0e-3}
  - {analysis: "door/usage/system", metric: reliability, min: 0.75}
  - {analysis: "airbag/hazard/*", metric: mttf, min: 100 year}
