version: 1
name: kept
currency: EUR
catalog: { objects: 20, popularity: { type: zipf, alpha: 0.8 }, size: 1MB }
defaults:
  topology: { type: line, routers: 2 }
  cache: { size: 3MB, price: { perGB: 2000 } }
  transit: [{ at: r2, delay: 40ms, price: { perGB: 0.002 } }]
isps:
  A:
    demand: [{ name: homes, at: r1, rate: 10 }, { name: offices, at: r2, think: 1s, consumers: 2 }]
  B:
    demand: { at: r1, rate: 10 }
links: [{ peers: [A/r1, B/r1], delay: 5ms }]
run: { duration: 10s, warmup: 8s }
replications: 2
sweep:
  isps.A.cache.replacement: [lru, lfu]
