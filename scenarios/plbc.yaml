version: 1
name: plbc
description: Ioannou's comparison of PLbC with other placement policies, on a generated map the size of AS 3257.

# For the thesis's own map, after `cachefed data get ndnsim/3257`:
#   --set 'isps.isp.topology={ dataset: ndnsim/3257, keep: { role: [bb, gw] }, delay: 10ms, bandwidth: unlimited }'
#   --set isps.isp.producers.at=gw-235
# gw-235 is the only gateway there that has the mean degree of gateways, 5, as the thesis asks of the producer.
# `cachefed reproduce plbc` follows the thesis's set-up further: see docs/evidence/reproductions/plbc.md.

catalog:
  objects: 100000000
  popularity: { type: weibull, shape: 0.513, scale: 6010 }
  size: 10kB

isps:
  isp:
    topology: { type: isp, routers: 75, links: 196, delay: 10ms }
    cache: { size: 100, placement: plbc, replacement: lru }
    demand:
      at: { role: gw }
      consumers: { min: 100, max: 200 }
      rate: 1
      arrivals: { type: exponential, cap: 2s }
    producers: { at: { random: 1, role: gw } }

# About a million requests. The thesis ran some 84 million, which would be 6900s.
run: { duration: 80s }

sweep:
  isps.isp.cache.size: [100, 1000, 10000]
  isps.isp.cache.placement: [plbc, probcache-plus, hpc, cac, lce, lcl, none]
