version: 1
name: match
seed: 1
description: A game for 2 to 32 ISPs, which buy caches and make deals with their
  neighbours. Play it with cachefed live.
catalog:
  objects: 2500
  popularity:
    type: zipf
    alpha: 0.7
  size: 1MB
match:
  sizes:
    - 0
    - 100MB
    - 200MB
    - 400MB
    - 800MB
    - 2GB
  income: 10000
  penalties:
    waiting: 0.2
    failure: 0.0001
  surprises:
    - at: 20s
      text: Requests double.
  bots: none
run:
  warmup: 5s
  duration: 35s
isps:
  Alder:
    topology:
      type: tree
      routers: 5
      branching: 4
      delay: 1ms
    cache:
      total: 100MB
      price:
        perGB: 3500
    scheme:
      type: federated
      partners: none
      updateInterval: 500ms
    demand:
      at: all
      rate: 20
    transit:
      - at: r1
        delay: 60ms
        price:
          perGB: 0.02
  Birch:
    topology:
      type: tree
      routers: 5
      branching: 4
      delay: 1ms
    cache:
      total: 100MB
      price:
        perGB: 3500
    scheme:
      type: federated
      partners: none
      updateInterval: 500ms
    demand:
      at: all
      rate: 20
    transit:
      - at: r1
        delay: 60ms
        price:
          perGB: 0.02
  Cedar:
    topology:
      type: tree
      routers: 5
      branching: 4
      delay: 1ms
    cache:
      total: 100MB
      price:
        perGB: 3500
    scheme:
      type: federated
      partners: none
      updateInterval: 500ms
    demand:
      at: all
      rate: 20
    transit:
      - at: r1
        delay: 60ms
        price:
          perGB: 0.02
  Dogwood:
    topology:
      type: tree
      routers: 5
      branching: 4
      delay: 1ms
    cache:
      total: 100MB
      price:
        perGB: 3500
    scheme:
      type: federated
      partners: none
      updateInterval: 500ms
    demand:
      at: all
      rate: 20
    transit:
      - at: r1
        delay: 60ms
        price:
          perGB: 0.02
links:
  - peers:
      - Alder/r2
      - Birch/r3
    delay: 5000000ns
  - peers:
      - Birch/r2
      - Cedar/r3
    delay: 5000000ns
  - peers:
      - Cedar/r2
      - Dogwood/r3
    delay: 5000000ns
  - peers:
      - Dogwood/r2
      - Alder/r3
    delay: 5000000ns
events:
  - at: 15000000000ns
    isp: Alder
    cache:
      total: 200 MB
  - at: 15000000000ns
    isp: Birch
    cache:
      total: 200 MB
  - at: 15000000000ns
    isp: Birch
    scheme:
      type: federated
      partners:
        - Alder
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Alder
    scheme:
      type: federated
      partners:
        - Birch
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Cedar
    cache:
      total: 200 MB
  - at: 15000000000ns
    isp: Cedar
    scheme:
      type: federated
      partners:
        - Birch
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Birch
    scheme:
      type: federated
      partners:
        - Alder
        - Cedar
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Dogwood
    cache:
      total: 200 MB
  - at: 15000000000ns
    isp: Dogwood
    scheme:
      type: federated
      partners:
        - Alder
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Alder
    scheme:
      type: federated
      partners:
        - Birch
        - Dogwood
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Dogwood
    scheme:
      type: federated
      partners:
        - Alder
        - Cedar
      updateInterval: 500ms
      openTo: none
  - at: 15000000000ns
    isp: Cedar
    scheme:
      type: federated
      partners:
        - Birch
        - Dogwood
      updateInterval: 500ms
      openTo: none
  - at: 20000000000ns
    isp: Alder
    demand:
      rate: 40
  - at: 20000000000ns
    isp: Birch
    demand:
      rate: 40
  - at: 20000000000ns
    isp: Cedar
    demand:
      rate: 40
  - at: 20000000000ns
    isp: Dogwood
    demand:
      rate: 40
  - at: 25000000000ns
    isp: Alder
    cache:
      total: 400 MB
  - at: 25000000000ns
    isp: Birch
    cache:
      total: 400 MB
  - at: 25000000000ns
    isp: Cedar
    cache:
      total: 400 MB
  - at: 25000000000ns
    isp: Dogwood
    cache:
      total: 400 MB
