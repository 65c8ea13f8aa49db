version: 1
name: thesis
description: What Ioannou's thesis could not run, with whole objects and a million entries in every router of AS 3967.
catalog:
  objects: 100000000
  popularity: { type: weibull, shape: 0.513, scale: 6010 }
  size: { type: normal, mean: 10MB, deviation: 9.8MB }
  chunk: 10kB
isps:
  exodus:
    topology: { dataset: ndnsim/3967, keep: { role: [bb, gw] }, delay: 10ms, bandwidth: unlimited }
    cache: { size: 1000000, placement: lce, replacement: lru }
    # Evenly spaced, so that the gateways fill together: 1,000 downloads each, of 1,270 chunks on average.
    demand: { at: { role: gw }, rate: 0.05, arrivals: constant, requests: 58000 }
    transit: [{ at: { highest: degree, role: gw }, delay: 10ms }]
