# yaml-language-server: $schema=./scenario.schema.json
#
# One ISP with a cache in every router. The line above lets an editor complete and check the keys.
#
#   cachefed run scenario.yaml --out out                     simulates, and writes out/report.html
#   cachefed run scenario.yaml --set isps.A.cache.size=500   changes a value for one run
#   cachefed sweep scenario.yaml --out grid                  runs every combination under sweep
#   cachefed list                                            shows the policies, schemes and maps

version: 1
seed: 1 # The same seed gives the same results, byte for byte.
currency: EUR # Of all prices.

# What there is to ask for.
catalog:
  objects: 10000
  popularity: { type: zipf, alpha: 0.8 }
  size: 100kB

isps:
  A:
    # A generated map. For a real one, write { file: map.graphml } or { dataset: rocketfuel/3967 }.
    topology: { type: isp, routers: 30 }
    cache:
      size: 100 # Packets in each router. It can also be bytes, such as 10MB, or a share of the catalogue, such as 1%.
      placement: lce # Whether a router stores passing Data.
      replacement: lru # What a full store gives up.
    # How the caches work together. Try cach or optimal.
    scheme: none
    # Consumers at every router, with 10 requests a second each. To replay a log, write { trace: requests.csv }.
    demand: { at: all, rate: 10 }
    # The way to the origin, which has every object.
    transit:
      - { at: { highest: degree }, delay: 40ms, price: { perGB: 0.001 } }

  # A second ISP, which reaches the origin through A. It needs the link below.
  # B:
  #   topology: { type: isp, routers: 10 }
  #   cache: { size: 100 }
  #   demand: { at: all, rate: 10 }

# links:
#   - { customer: B/r1, provider: A/r1, delay: 5ms }

forwarding:
  strategy: aggregate # When and where a router sends an Interest on.

# What changes during the run.
# events:
#   - { at: 150s, isp: A, cache: { size: 200 } }

# The caches fill during the warm-up, which the results leave out.
run: { duration: 200s, warmup: 100s }

# Only `cachefed sweep` uses this.
sweep:
  isps.A.cache.size: [50, 100, 200]
  isps.A.cache.replacement: [lru, w-tinylfu]
