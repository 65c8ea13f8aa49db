version: 1
runId: _NWWvc7tX1HOeqKZV_HIt
recipe:
  source: FOLDER/kept.yaml
  set: []
  agents: 0
  baseline: true
  report: true
  checkpointEvery: 0.01
inputs:
  - path: FOLDER/kept.yaml
    hash: 976a4d266018a54e1104290443e8e8d0b18c321896042224bfb4907e78a9deb2
plugins: []
