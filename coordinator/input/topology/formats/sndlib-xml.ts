import type { TopologyFormat } from "./format.js";
import { installedCapacity } from "./sndlib.js";
import { hasRoot, walkXml } from "./xml.js";

/** The children that matter, each with its parent. Modules that could be added have a capacity too. */
const FIELDS = ["coordinates/x", "coordinates/y", "link/source", "link/target", "preInstalledModule/capacity"];

/** SNDlib's XML. Only the network's structure is read, not its demands or costs. */
export const sndlibXml: TopologyFormat = {
  recognises: ({ text }) => hasRoot(text, "network"),

  read(source, draft) {
    const fields = new Map<string, string>();
    walkXml(source, ({ name, attributes, text }, around) => {
      const parent = around.at(-1);
      if (around[1]?.name !== "networkStructure") return;
      if (FIELDS.includes(`${parent!.name}/${name}`)) fields.set(name, text.trim());
      else if (name === "node") {
        const id = attributes.id ?? source.fail("a node needs an id.");
        if (parent!.attributes.coordinatesType === "geographical" && fields.size > 0) {
          const [longitude, latitude] = [source.number(fields.get("x"), "x"), source.number(fields.get("y"), "y")];
          draft.declare(id, { city: id, latitude, longitude });
        } else draft.declare(id, { city: id });
        fields.clear();
      } else if (name === "link") {
        const link = installedCapacity(fields.get("capacity") ?? "0", source, draft);
        draft.link(fields.get("source") ?? "", fields.get("target") ?? "", link);
        fields.clear();
      }
    });
  },
};
