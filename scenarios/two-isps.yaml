version: 1
name: two-isps
description: Two peering ISPs share their caches, as in the experiment of Matsuda, Hasegawa and Murata.
currency: EUR

catalog:
  objects: 10000 # Not given in the paper.
  popularity: { type: zipf, alpha: 0.668 }
  size: { type: uniform, min: 1MB, max: 150MB }

defaults:
  # One map for both, of the size of the paper's. Equal delays make the shortest paths those of fewest hops.
  topology: { type: isp, routers: 82, links: 124, seed: 1, delay: 1ms }
  cache: { size: 500MB, placement: lce, replacement: lfu }
  # 820 requests a second in each ISP, so the paper's intervals of 10 Interests last 12.2 ms.
  demand: { at: all, rate: 10, requests: 250000 }
  scheme: &between
    type: sharing
    shared: 400MB
    advertiseInterval: 12.2ms
    negotiateInterval: 12.2ms
    reportInterval: 10s
  # The link itself counts as one of the paper's 13.5 hops to the origin.
  transit: [{ at: { highest: degree }, delay: 10ms, hops: 12.5, price: { perGB: 0.001 } }]

isps:
  A:
  B:

links:
  - { peers: [A/r1, B/r1], delay: 10ms }

# The first 200,000 requests of each ISP.
run: { warmup: 243.9s }

sweep:
  defaults.scheme:
    - none
    - { type: sharing, partners: none, shared: 400MB, advertiseInterval: 12.2ms }
    - *between
