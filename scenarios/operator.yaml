version: 1
name: operator
description: A regional ISP with two peers. "cachefed advise operator --isp region" finds its cheapest caches and partners.
currency: EUR

catalog:
  objects: 20000
  popularity: { type: zipf, alpha: 0.8 }
  size: 1GB

defaults:
  cache: { size: 200GB, price: { perGB: 0.2, perRouter: 40 } }
  demand: { at: all, rate: 0.2 }
  transit: [{ at: r1, delay: 30ms, price: { perGB: 0.001 } }]

isps:
  region:
    topology: { type: isp, routers: 8, seed: 1, delay: 2ms }
  city:
    topology: { type: isp, routers: 6, seed: 2, delay: 1ms }
    cache: { size: 500GB }
    scheme: cach
  island:
    topology: { type: line, routers: 2, delay: 1ms }

links:
  - { peers: [region/r1, city/r1], delay: 3ms }
  - { peers: [region/r2, island/r1], delay: 8ms }

run: { duration: 10h, warmup: 6h }
