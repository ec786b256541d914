# The drawing holds the numbers; this file adds the question that it cannot ask.
version: 1
include: [pumps.puml]
hazards:
  blocked: {when: Valve.Stuck}
