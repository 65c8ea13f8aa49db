version: 1
name: deep
description: The memory of ten million cache entries.
catalog: { objects: 100000000, popularity: { type: zipf, alpha: 0.6 } }
isps:
  line:
    topology: { type: line, routers: 5 }
    cache: { size: 2000000, placement: lce, replacement: lru }
    demand: { at: r1, rate: 10000, requests: 3000000 }
    transit: [{ at: r5, delay: 20ms }]
