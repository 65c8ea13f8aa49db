catalog: { objects: 20, popularity: uniform }
defaults:
  topology: { type: line, routers: 1 }
  cache: { size: 20, preload: popular, placement: none }
  scheme: { type: federated, updateInterval: 1s }
  demand: { rate: 20 }
  transit: [{ at: r1, delay: 40ms }]
isps: { A: {}, B: { demand: { rate: 2 } } }
links: [{ peers: [A/r1, B/r1], delay: 3ms }]
run: { duration: 30s, warmup: 10s }
