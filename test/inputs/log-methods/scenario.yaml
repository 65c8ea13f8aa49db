isps:
  {
    A:
      {
        topology: { type: line, routers: 1 },
        cache: { size: 1GB },
        demand: { trace: partial.log },
        transit: [{ at: r1, delay: 20ms }],
      },
  }
