version: 1
name: deflection
description: Saucez et al.'s comparison of on-path caching, hashing and optimal placement, by the Interests that leave an ISP.

catalog: { objects: 7900, popularity: { type: zipf, alpha: 0.8 } }

isps:
  exodus:
    # A generated map of the size of Rocketfuel's AS 3967. For the real one, after `cachefed data get rocketfuel/3967`:
    #   --set 'isps.exodus.topology={dataset: rocketfuel/3967}'
    topology: { type: isp, routers: 79, links: 147, cities: 22 }
    cache: { size: 10, replacement: lru }
    # The paper gives no rate. At this one, requests for an object rarely overlap.
    demand: { at: { perCity: 2 }, rate: 1, requests: 200000 }
    transit: [{ at: { random: 6 }, delay: 75ms }]
    scheme: optimal

sweep:
  isps.exodus.scheme: [none, cach, optimal, { type: optimal, popularity: estimated }]
