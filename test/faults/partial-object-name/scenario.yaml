isps:
  A:
    topology: { type: line, routers: 1 }
    cache: { size: 10 }
    demand: { trace: a.log }
    transit: [{ at: r1, delay: 10ms }]
