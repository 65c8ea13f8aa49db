version: 1
name: dense
description: What a second agent gains when two ISPs are busy.
catalog: { objects: 1000000, popularity: { type: zipf, alpha: 0.8 } }
defaults:
  topology: { type: isp, routers: 200, links: 360 }
  cache: { size: 1000, placement: lce, replacement: lru }
isps:
  access:
    demand: { at: all, rate: 2000 }
  carrier:
    demand: { at: all, rate: 500 }
    transit: [{ at: { random: 4 }, delay: 20ms }]
links:
  - { customer: access/r1, provider: carrier/r1, delay: 10ms }
  - { customer: access/r2, provider: carrier/r2, delay: 10ms }
run: { duration: 8s }
