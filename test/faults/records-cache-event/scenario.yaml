catalog: { objects: 100, popularity: uniform }
isps:
  A:
    topology: { type: line, routers: 1 }
    cache: { size: 100, preload: { from: 1, to: 100 } }
    demand: { rate: 10 }
    transit: [{ at: r1, delay: 10ms }]
events: [{ at: 1s, isp: A, cache: { replacement: lfu } }]
run: { duration: 5s }
