# A placeholder: a tank that two redundant pumps keep full. Its numbers are made up; replace it with your system.
version: 1
mission: 1 year
components:
  Plant:
    parts:
      Controller: {}
      Pump: {count: 2, needs: 1, common_cause: 5%}
  Controller: {rate: 500 FIT}
  Pump: {mtbf: 100000 h}
