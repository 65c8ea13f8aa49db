export const ZIPF = { objects: 20_000, popularity: { type: "zipf", alpha: 0.8 } };

/** ISPs of 8 routers with 125 slots each, in which each of the pairs peers. */
export function peers(pairs, scheme = {}, rest = {}) {
  const names = [...new Set(pairs.join(""))];
  return {
    catalog: ZIPF,
    defaults: {
      topology: { type: "tree", routers: 8, delay: "1ms" },
      cache: { size: 125 },
      scheme: { type: "federated", ...scheme },
      demand: { rate: 100 },
      transit: [{ at: "r1", delay: "10ms" }],
    },
    isps: Object.fromEntries(names.map((name) => [name, {}])),
    links: pairs.map(([a, b]) => ({ peers: [`${a}/r2`, `${b}/r3`], delay: "2ms" })),
    run: { duration: "40s", warmup: "10s" },
    ...rest,
  };
}

/** Of the bytes delivered, those that came over transit, or would have if they had not waited for another's. */
export const missRatio = ({ originFetches, cacheHits }) => originFetches / (originFetches + cacheHits);

/** Che's approximation for one LRU store under `ZIPF`. */
export function lruMissRatio(slots) {
  const weights = Array.from({ length: ZIPF.objects }, (_, rank) => (rank + 1) ** -ZIPF.popularity.alpha);
  const sum = (figure) => weights.reduce((total, weight) => total + figure(weight), 0);
  let [low, high] = [0, 1e6];
  while (high - low > 1e-3) {
    const time = (low + high) / 2;
    if (sum((weight) => 1 - Math.exp(-weight * time)) < slots) low = time;
    else high = time;
  }
  return sum((weight) => weight * Math.exp(-weight * low)) / sum(Number);
}
