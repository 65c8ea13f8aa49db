import { centred, type Layout, layOut } from "../results/map/map-layout.js";
import type { WorldIsp } from "../world/world.js";

/** Where an ISP's routers lie within the unit circle. Those of a private ISP, its borders, lie on the circle. */
export function spotsInCircle({ plan, map: { routers } }: WorldIsp): Layout {
  if (plan.isPrivate) {
    const angles = routers.map((_, router) => (2 * Math.PI * router) / routers.length);
    return { spots: angles.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) })), isGeographic: false };
  }
  const { spots, isGeographic } = layOut({
    nodes: routers.map(({ name, longitude, latitude }) => ({
      name,
      isp: plan.name,
      ...(longitude !== undefined && latitude !== undefined && { place: [longitude, latitude] }),
    })),
    links: plan.links.map(({ from, to }) => ({ from, to, kind: "internal", loadBps: 0 })),
  });
  const inBox = centred(spots, 2, 2);
  // A layout by forces is long and flat, and may be stretched to fill the circle. A map may not.
  const height = isGeographic ? 1 : Math.max(0.3, ...inBox.map(({ y }) => y));
  const radius = Math.max(0.01, ...inBox.map(({ x, y }) => Math.hypot(x, y / height)));
  return { spots: inBox.map(({ x, y }) => ({ x: x / radius, y: y / height / radius })), isGeographic };
}
