catalog: { objects: 10, popularity: uniform }
isps:
  A:
    topology: { type: line, routers: 4 }
    cache: { size: 100, placement: mcd }
    scheme: federated
    demand: { rate: 20 }
    transit: [{ at: r1, delay: 40ms }]
run: { duration: 30s, warmup: 10s }
