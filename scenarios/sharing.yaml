version: 1
name: sharing
description: Three peering ISPs share their caches, and each pays less for transit than it would alone.
currency: EUR

catalog:
  objects: 20000
  popularity: { type: zipf, alpha: 0.8 }
  size: { type: uniform, min: 1MB, max: 19MB }

defaults:
  cache: { size: 1GB, placement: lce, replacement: lfu }
  scheme: { type: sharing, advertiseInterval: 250ms, offerShare: 0.05, offerStep: 0.01 }
  transit: [{ at: { highest: degree }, delay: 40ms, price: { perGB: 0.001 } }]

isps:
  north:
    topology: { type: isp, routers: 16, links: 24, delay: 1ms }
    demand: { at: all, rate: 250 }
  south:
    topology: { type: isp, routers: 12, links: 18, delay: 1ms }
    demand: { at: all, rate: 250 }
  coast:
    topology: { type: isp, routers: 8, links: 12, delay: 1ms }
    cache: { size: 1.5GB }
    demand: { at: all, rate: 250 }
    transit: [{ at: { highest: degree }, delay: 50ms, price: { perGB: 0.0015 } }]

links:
  - { peers: [north/r1, south/r1], delay: 10ms }
  - { peers: [north/r2, coast/r1], delay: 10ms }
  - { peers: [south/r2, coast/r2], delay: 12ms }

run: { duration: 8s, warmup: 5s }

baseline: { defaults.scheme: none }
