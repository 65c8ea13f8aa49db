import type { Atlas } from "../../shared/live/page.js";
import type { AgentView, RouterAddress } from "../../shared/live/view.js";

/** An agent may be another operator's. What it says of ISPs that it does not run, or of routers that do not exist, goes. */
export function ownPartOf(view: AgentView, atlas: Atlas): AgentView {
  const isOwn = ({ isp, router = 0 }: { isp: number; router?: number }): boolean =>
    atlas.agents[view.agent]!.isps.includes(isp) && router < atlas.isps[isp]!.routers.length;
  return {
    ...view,
    isps: view.isps.filter(isOwn),
    announcements: view.announcements.filter(isOwn),
    routers: view.routers.filter(isOwn),
    followed: view.followed.filter(({ values: [, number = -1] }) => isOwn(addressOf(number, atlas))),
  };
}

/** Records number the routers through all ISPs. The ISP is -1 if there is no such router. */
export function addressOf(number: number, { isps }: Atlas): RouterAddress {
  let router = number;
  for (const [isp, { routers }] of isps.entries()) {
    if (routers[router]) return { isp, router };
    router -= routers.length;
  }
  return { isp: -1, router: 0 };
}
