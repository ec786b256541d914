# One architecture for all five methods: a boiler's feed pumps and its over-temperature trip. Illustrative rates.
version: 1
mission: 1 year
library:
  components:
    Resistor: {rate: 500 FIT, failures: {open: {share: 90%}, short: {share: 10%}}}
    Pump: {failures: {Seized: {rate: 5.0e-5 /h, repair: 48 h}}}
    Relay: {failures: {Welded: {rate: 20 FIT}, Open: {rate: 300 FIT}}}
    Valve: {failures: {StuckOpen: {rate: 100 FIT}, StuckShut: {rate: 400 FIT}}}
    Supply: {rate: 2000 FIT}

components:
  Boiler: {parts: [Feed, Trip, Supply]}
  Feed:
    parts:
      Pump: {count: 3, needs: 2}
  Trip:
    parts:
      Channel: {count: 2, needs: 1, common_cause: 5%}
      Valve: {}
    effects:
      failed: all(Channel.Blind) or Valve.StuckOpen
      Spurious: any(Channel.Trips) or Valve.StuckShut or Supply.failed
  Channel:
    parts: [Sensor, Relay]
    effects:
      Blind: Sensor.ReadsCold or Relay.Welded
      Trips: Sensor.ReadsHot or Relay.Open
  Alarm:
    uses: [Supply]
    behavior:
      initial: Quiet
      states: [Quiet, Sounding]
      transitions:
        - {from: Quiet, to: Sounding, after: 10 s, guard: Feed.failed, name: sounds}

groups:
  Sensor:
    members: {Fixed: Resistor, Probe: Resistor}
    symptoms: {ReadsHot: {dangerous: false}, ReadsCold: {dangerous: true}}
    cases:
      - {faults: [Fixed.open], symptom: ReadsHot}
      - {faults: [Fixed.short], symptom: ReadsCold}
      - {faults: [Probe.open], symptom: ReadsCold}
      - {faults: [Probe.short], symptom: ReadsHot}

activities:
  shut-down:
    start: cut the fuel
    steps:
      cut the fuel: {by: Trip, next: cool down}
      cool down: {probability: 1.0e-4}
use_cases:
  shut-down: {activity: shut-down, probability: 1}

hazards:
  no-trip: {when: Trip.failed}
  spurious-trip: {when: Trip.Spurious}
  no-feed: {when: Feed.failed}
  silent-loss: {when: Feed.failed and Supply.failed and Alarm.Quiet}
