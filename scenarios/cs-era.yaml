# Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", chapter 4.
# The map is generated, with the size of the thesis's. For the real one:
#   --set 'isps.tiscali.topology={ dataset: ndnsim/3257, keep: { role: [bb, gw] }, delay: 10ms, bandwidth: unlimited }'
version: 1
name: cs-era
description: CS-ERA against plain aggregation, on objects of about 1,000 chunks.

catalog:
  objects: 1000000
  popularity: { type: weibull, shape: 0.513, scale: 6010 }
  size: { type: normal, mean: 10MB, deviation: 9.8MB }
  chunk: 10kB

isps:
  tiscali:
    topology: { type: isp, routers: 75, links: 196, delay: 10ms }
    scheme: cs-era
    # The thesis has about 8,400 downloads under way at a time. This is a fifth of that load.
    demand: { at: { role: gw }, rate: 0.3, requests: 2000 }
    transit: [{ at: { highest: degree, role: gw }, delay: 10ms }]

baseline: { isps.tiscali.scheme: none }

sweep:
  isps.tiscali.scheme: [none, cs-era]
  # The source is 1, 3 or 5 hops of 10 ms beyond the border router.
  isps.tiscali.transit:
    - { at: { highest: degree, role: gw }, delay: 10ms, hops: 0 }
    - { at: { highest: degree, role: gw }, delay: 30ms, hops: 2 }
    - { at: { highest: degree, role: gw }, delay: 50ms, hops: 4 }
  isps.tiscali.cache: [none, { size: 100000 }]
