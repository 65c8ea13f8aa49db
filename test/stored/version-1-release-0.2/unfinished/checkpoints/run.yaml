version: 1
runId: DOfzXcl4sdNznE9877QUr
recipe:
  source: FOLDER/kept.yaml
  set:
    - - run.duration
      - 20000s
    - - defaults.scheme
      - federated
  agents: 0
  baseline: true
  report: true
  checkpointEvery: 0.1
  record:
    kinds:
      - requests
    fromSeconds: 8
    untilSeconds: 9
inputs:
  - path: FOLDER/kept.yaml
    hash: 8a6a5119c77459e60706c6e05e32209a95ded7250f46dbbc3bdd199e815cfdb2
plugins: []
