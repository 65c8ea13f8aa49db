catalog: { objects: 100, popularity: uniform }
isps:
  A:
    topology: { type: line, routers: 1 }
    demand: { think: 10ms, requests: 1000 }
    transit: [{ at: r1, delay: 10ms }]
events: [{ at: 1s, isp: A, demand: { think: 20ms } }]
run: { duration: 5s }
