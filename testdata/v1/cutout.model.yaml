# An over-temperature cut-out for a heater, analysed from its parts upwards with FMMD.
# docs/fmmd-walkthrough.md draws the circuit and follows this file. The rates are illustrative.
version: 1
mission: 1 year
library:
  components:
    Resistor:
      rate: 5 FIT
      failures:
        open: {share: 90%}
        short: {share: 10%}
    Relay:
      rate: 200 FIT
      failures:
        open: {share: 80%}
        welded: {share: 20%}
components:
  R1: {like: Resistor}
  R2: {like: Resistor}
  R3: {like: Resistor}
  RT:
    label: NTC thermistor
    rate: 20 FIT
    failures:
      open: {share: 60%}
      short: {share: 15%}
      drift: {share: 25%}
  U1:
    label: Comparator
    failures:
      stuck-high: {rate: 15 FIT}
      stuck-low: {rate: 15 FIT}
  Q1:
    label: Test transistor
    failures:
      open: {rate: 3 FIT}
      short: {rate: 7 FIT}
groups:
  Sensor:
    members: [R1, RT]
    cases:
      - {faults: [R1.open], symptom: ReadsHot}
      - {faults: [R1.short], effect: the node is tied to the supply, symptom: Pinned}
      - {faults: [RT.open], symptom: ReadsCold}
      - {faults: [RT.short], symptom: ReadsHot}
      - {faults: [RT.drift], effect: its resistance rises with age, symptom: ReadsCold}
  Reference:
    members: [R2, R3]
    cases:
      - {faults: [R2.open], symptom: Low}
      - {faults: [R2.short], symptom: High}
      - {faults: [R3.open], symptom: High}
      - {faults: [R3.short], symptom: Low}
  Detector:
    members: [Sensor, Reference, U1, Q1]
    states: [run, test]
    symptoms:
      FalseTrip: {dangerous: false}
      TestFails: {dangerous: false}
      Stuck: {dangerous: true, detected: true}
      Blind: {dangerous: true, detected: false}
    cases:
      - {faults: [Sensor.ReadsHot], symptom: FalseTrip}
      - {faults: [Sensor.Pinned], effect: Q1 cannot pull the node down, symptom: Stuck}
      - {faults: [Sensor.ReadsCold], state: run, symptom: Blind}
      - {faults: [Sensor.ReadsCold], state: test, effect: Q1 bypasses RT so the test passes, symptom: none}
      - {faults: [Reference.High], symptom: FalseTrip}
      - {faults: [Reference.Low], symptom: Stuck}
      - {faults: [U1.stuck-high], symptom: Stuck}
      - {faults: [U1.stuck-low], symptom: FalseTrip}
      - {faults: [Q1.short], symptom: FalseTrip}
      - {faults: [Q1.open], state: run, symptom: none}
      - {faults: [Q1.open], state: test, symptom: TestFails}
  Cutout:
    members: {Detector: Detector, K1: Relay, K2: Relay}
    cardinality: 2
    symptoms:
      HeaterOff: {dangerous: false}
      FalseAlarm: {dangerous: false}
      UnprotectedUntilTest: {dangerous: true, detected: true}
      Unprotected: {dangerous: true, detected: false}
    cases: cutout.cases.csv
