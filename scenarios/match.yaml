version: 1
name: match
description: A game for 2 to 32 ISPs, which buy caches and make deals with their neighbours. Play it with cachefed live.
currency: USD

catalog:
  objects: 2500
  popularity: { type: zipf, alpha: 0.7 }
  size: 1MB

defaults:
  topology: { type: tree, routers: 5, branching: 4, delay: 1ms }
  # The catalogue is tiny, so that a cache fills in seconds. The price of a GB is large to match.
  cache: { total: 100MB, price: { perGB: 3500 } }
  scheme: { type: federated, partners: none, updateInterval: 500ms }
  demand: { at: all, rate: 20 }
  transit: [{ at: r1, delay: 60ms, price: { perGB: 0.02 } }]

match:
  players: 4
  peering: { at: [r2, r3], delay: 5ms }
  sizes: [0, 100MB, 200MB, 400MB, 800MB, 2GB]
  income: 10000
  penalties: { waiting: 0.2, failure: 0.0001 }
  surprises:
    - { at: 65s, text: "A hit series comes out, and requests double.", demand: { rate: 40 } }
    - { at: 105s, text: "The Internet is cut off for 3 seconds. Only caches can answer.", outage: 3s }
    - { at: 135s, text: "The series is over, and requests halve.", demand: { rate: 20 } }

run: { warmup: 5s, duration: 185s }
