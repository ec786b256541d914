version: 1
models: ["*.model.*", cooling.xml, "!pair.model.yaml"]
gates:
  - {analysis: "station/**", metric: probability, max: 10%, max_increase: 10%}
  - {analysis: "**", metric: single_points, max_increase: 0}
  - {analysis: "*/usage/system", metric: reliability, min: 0.9, max_decrease: 0.01}
  - {analysis: "standby/hazard/*", metric: mttf, min: 100 year}
  - {analysis: "*/fmmd/*", metric: coverage, min: 100%, severity: warning}
  - {analysis: "cooling/**", metric: probability, max: 1.0e-3}
waivers:
  - {analysis: door/usage/system, metric: reliability, reason: new reader on order, until: 2999-03-01}
rules: {unused-component: "off", uncovered-case: notice}
limits: {instances: 1000000}
