version: 1
name: kept
seed: 1
catalog:
  objects: 20
  popularity:
    type: zipf
    alpha: 0.8
isps:
  A:
    topology:
      type: line
      routers: 2
    cache:
      size: 3
    demand:
      at: r1
      rate: 10
      requests: 200000
    transit:
      - at: r2
        delay: 40ms
sweep:
  isps.A.cache.replacement:
    - lru
    - lfu
run:
  duration: 1s
  warmup: 0
