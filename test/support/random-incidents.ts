/** An ISP's scheme, with the cache made to suit it. */
export function randomScheme(dice, anyCache, catalog, usualType) {
  // Few of these scenarios could have belady, so it has its own: `randomBoundScenario`.
  const cache = anyCache.replacement === "belady" ? { ...anyCache, replacement: "lru" } : anyCache;
  const roomy = { ...cache, size: dice.pick(3, 8, "6kB") };
  const choices = [{ cache, scheme: "none" }];
  if (!catalog.freshness) {
    const scheme = {
      type: "sharing",
      advertiseInterval: "10ms",
      negotiateInterval: "20ms",
      reportInterval: "30ms",
      offerShare: 0.2,
      offerTolerance: 0.03,
      balance: dice.pick("share", "volume"),
      acknowledgements: dice.pick("each", "merged"),
    };
    const sharing = { cache: { ...roomy, replacement: dice.pick("lru", "lfu", "gdsf") }, scheme };
    choices.push(sharing, sharing);
  }
  const federated = {
    cache: { ...roomy, placement: dice.pick("lce", "lce", "lcd", "two-lru") },
    scheme: {
      type: "federated",
      updateInterval: "15ms",
      balance: dice.pick("share", "volume"),
      maxLoad: dice.pick("80%", "80%", "100kbps"),
      nearby: dice.pick("0%", "40%"),
    },
  };
  choices.push(federated, federated);
  // Neighbours must run the same scheme to have much to do with each other.
  const usual = choices.find(({ scheme }) => scheme.type === usualType);
  if (usual && dice.chance(0.8)) return usual;
  // The solver is slow, so it has its turn only now and then.
  const method = dice.chance(0.1)
    ? { method: "programme", bins: 4, interval: "200ms" }
    : { method: "ranked", interval: "40ms" };
  const delivery = dice.pick("symmetric", "asymmetric", "multicast", "hybrid-am", "hybrid-sm");
  const cach = { type: "cach", delivery, stretch: 0.4 };
  const deflection = dice.pick(cach, cach, { type: "optimal", popularity: "estimated", ...method });
  choices.push({ cache: { ...roomy, placement: "lce", overrides: [] }, scheme: deflection });
  if (catalog.chunk) {
    const csEra = {
      cache,
      scheme: { type: "cs-era", advertisementDelay: "1ms", lifetime: "80ms", stay: dice.pick(0, "100ms") },
    };
    choices.push(csEra, csEra, csEra);
  }
  return dice.chance(0.3) ? choices[0] : dice.pick(...choices);
}

/** Failures, most of which are mended, and changes of demand, equipment and partners. */
export function randomIncidents(dice, isps, links, randomEquipment) {
  const targets = links.flatMap((link) =>
    link.peers
      ? [link.peers, { peering: link.peers.map((end) => end.split("/")[0]) }]
      : [[link.customer, link.provider]],
  );
  for (const [name, { topology, transit }] of Object.entries(isps)) {
    const { from, to } = dice.pick(...topology.links);
    targets.push(`${name}/${from}`, [`${name}/${from}`, `${name}/${to}`], ...(transit ? [{ transit: name }] : []));
  }
  const equipped = new Set();
  const incidents = dice
    .times(dice.int(1, 4), () => {
      const ms = dice.pick(0, dice.int(1, 100), dice.int(1, 500));
      const at = `${ms}ms`;
      const isp = dice.pick(...Object.keys(isps));
      if (dice.chance(0.25) && equipped.add(isp)) return { at, isp, ...randomEquipment() };
      if (dice.chance(0.3) && !isps[isp].demand.trace) {
        return { at, isp, demand: { rate: dice.pick(50, 400), at: dice.pick("all", "r1") } };
      }
      const target = dice.pick(...targets);
      return [
        { at, down: target },
        ...(dice.chance(0.8) ? [{ at: `${ms + dice.pick(1, 30, 200)}ms`, up: target }] : []),
      ];
    })
    .flat();
  for (const [isp, { scheme }] of Object.entries(isps)) {
    if (equipped.has(isp) || !["sharing", "federated"].includes(scheme.type) || dice.chance(0.5)) continue;
    const ms = dice.pick(0, dice.int(1, 300));
    incidents.push({ at: `${ms}ms`, isp, scheme: { ...scheme, partners: "none" } });
    incidents.push({ at: `${ms + dice.pick(0, 1, 60)}ms`, isp, scheme });
  }
  return incidents;
}
