version: 1
name: three-isps
description: Two access ISPs buy transit from a carrier, and all three cache along the path.

catalog:
  objects: 100000
  popularity: { type: zipf, alpha: 0.9 }
  size: 1MB

defaults:
  cache: { size: 1GB, placement: lce, replacement: lru }

isps:
  north:
    topology: { type: isp, routers: 60, links: 90 }
    demand: { at: { role: gw }, consumers: 50, rate: 20 }
  south:
    topology: { type: isp, routers: 40, links: 60 }
    cache: { placement: lcd }
    demand: { at: { role: gw }, consumers: 50, rate: 20 }
  carrier:
    topology: { type: isp, routers: 20, links: 36 }
    cache: { size: 10GB }
    transit: [{ at: { highest: degree, count: 2 }, delay: 40ms }]

links:
  - { customer: north/r1, provider: carrier/r1, delay: 10ms }
  - { customer: south/r1, provider: carrier/r2, delay: 10ms }

run: { duration: 15s, warmup: 5s }
