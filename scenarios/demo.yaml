version: 1
name: demo
description: Four neighbouring ISPs, each of which buys from the Internet what the others have in their caches.
currency: USD

catalog:
  objects: 1800
  popularity: { type: zipf, alpha: 0.5 }
  size: 2MB

defaults:
  cache: { size: 100MB, placement: lce, replacement: lfu }
  # An ISP's own routers cooperate from the start. Partners are for its operator to choose.
  scheme:
    type: sharing
    partners: none
    advertiseInterval: 250ms
    negotiateInterval: 250ms
    reportInterval: 500ms
    offerShare: 0.06
    offerStep: 0.02
    offerTolerance: 0.005
  # Enough for a day. With no run.duration, rates in the results are over the time that the run really took.
  demand: { at: all, rate: 50, requests: 50000000 }
  transit: [{ at: r1, delay: 40ms, price: { perGB: 0.002 } }]

isps:
  North:
    topology: { type: isp, routers: 14, links: 20, delay: 1ms }
  East:
    topology: { type: isp, routers: 12, links: 17, delay: 1ms }
    transit: [{ at: r1, delay: 45ms, price: { perGB: 0.0025 } }]
  South:
    topology: { type: isp, routers: 13, links: 19, delay: 1ms }
  West:
    topology: { type: isp, routers: 11, links: 16, delay: 1ms }
    transit: [{ at: r1, delay: 50ms, price: { perGB: 0.003 } }]

links:
  - { peers: [North/r2, East/r3], delay: 10ms }
  - { peers: [East/r2, South/r3], delay: 10ms }
  - { peers: [South/r2, West/r3], delay: 10ms }
  - { peers: [West/r2, North/r3], delay: 10ms }

run: { warmup: 10s }
