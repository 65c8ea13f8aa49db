version: 1
name: wide
description: Set-up time and memory for 100,000 routers and 10^12 objects.
catalog: { objects: 1000000000000, popularity: { type: zipf, alpha: 1.1 } }
isps:
  big:
    topology: { type: isp, routers: 100000, links: 180000 }
    cache: { size: 1000, placement: lce, replacement: lru }
    demand: { at: all, rate: 1, requests: 2000000 }
    transit: [{ at: { random: 50 }, delay: 20ms }]
