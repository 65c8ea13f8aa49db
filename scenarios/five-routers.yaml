version: 1
name: five-routers
description: Bostami and Alam's line of five routers, comparing probabilistic caching under three replacement policies.

# They give no Zipf exponent, link delay or object size.
catalog: { objects: 1000, popularity: { type: zipf, alpha: 0.8 } }

isps:
  line:
    topology: { type: line, routers: 5, delay: 1ms }
    cache: { size: 100, placement: { type: prob, p: 0.01 }, replacement: lru }
    demand: { at: r1, rate: 50 }
    # The provider is a link away, so that r5 caches like the others.
    transit: [{ at: r5, delay: 1ms }]

run: { duration: 10000s, warmup: 4000s }

sweep:
  isps.line.demand.at: [r1, [r1, r2, r3, r4]]
  isps.line.cache.size: [10, 20, 50, 100]
  isps.line.cache.placement.p: [1, 0.7, 0.3, 0.01]
  isps.line.cache.replacement: [lru, lfu, random]
