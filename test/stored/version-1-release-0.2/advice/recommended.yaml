version: 1
name: kept
seed: 1
currency: EUR
catalog:
  objects: 20
  popularity:
    type: zipf
    alpha: 0.8
  size: 1MB
isps:
  A:
    topology:
      type: line
      routers: 2
    cache:
      size: 3MB
      price:
        perGB: 2000
    transit:
      - at: r2
        delay: 40ms
        price:
          perGB: 0.002
    demand:
      - name: homes
        at: r1
        rate: 10
      - name: offices
        at: r2
        think: 1s
        consumers: 2
  B:
    topology:
      type: line
      routers: 2
    cache:
      price:
        perGB: 2000
      total: 8.1MB
    transit:
      - at: r2
        delay: 40ms
        price:
          perGB: 0.002
    demand:
      at: r1
      rate: 10
links:
  - peers:
      - A/r1
      - B/r1
    delay: 5ms
run:
  duration: 10s
  warmup: 8s
replications: 2
sweep:
  isps.A.cache.replacement:
    - lru
    - lfu
