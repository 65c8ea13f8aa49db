version: 1
name: exodus
description: The forwarding path itself, on a real map with tiny caches.
catalog: { objects: 7900, popularity: { type: zipf, alpha: 0.8 } }
isps:
  exodus:
    topology: { dataset: rocketfuel/3967 }
    cache: { size: 10, placement: lce, replacement: lru }
    demand: { at: { perCity: 2 }, rate: 1, requests: 5000000 }
    transit: [{ at: { random: 6 }, delay: 75ms }]
