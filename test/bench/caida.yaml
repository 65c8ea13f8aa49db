version: 1
name: caida
description: Every AS of CAIDA's graph of June 2012, with a router each. The benchmark gives the file.
catalog: { objects: 1000000, popularity: { type: zipf, alpha: 0.8 } }
internet: { file: caida/20120601.as-rel.txt }
defaults:
  topology: { type: line, routers: 1 }
  cache: { size: 1000 }
  # 41,203 times 122 is just over five million.
  demand: { rate: 1, requests: 122 }
