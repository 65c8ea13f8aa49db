catalog: { objects: 1000, popularity: { type: zipf, alpha: 0.8 } }
isps:
  A:
    topology: { type: line, routers: 10 }
    cache: { size: 50, preload: popular, placement: none }
    scheme: federated
    demand: { rate: 20 }
    transit: [{ at: r1, delay: 40ms }]
run: { duration: 30s, warmup: 10s }
