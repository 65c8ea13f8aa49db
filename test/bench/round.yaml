version: 1
name: round
description: One packet at a time between two agents, which leaves only the cost of a round.
catalog: { objects: 1000, popularity: uniform }
isps:
  A:
    topology: { type: line, routers: 2, delay: 1ms }
    demand: { at: r1, rate: 1, requests: 20000 }
    transit: [{ at: r2, delay: 1ms }]
