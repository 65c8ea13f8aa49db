import { formatCount, plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { MAX_ROUTERS } from "../../../../shared/scenario/topology.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";

/** The nodes of a drawing that only hold other nodes, and so are no routers. */
export class Groups {
  private readonly lines = new Map<string, number>();

  constructor(
    private readonly source: Source,
    private readonly draft: Draft,
  ) {}

  add(id = ""): void {
    if (this.lines.set(id, this.source.line).size > MAX_ROUTERS)
      this.source.fail(`a map may have at most ${formatCount(MAX_ROUTERS)} groups.`);
  }

  /** To be called after the last edge, as any edge may end at a group. */
  finish(): void {
    for (const [id, line] of this.lines) {
      if (!this.draft.has(id)) continue;
      this.source.line = line;
      this.source.fail(`an edge ends at the group ${show(id)}, which is no router. Let it end at a node in the group.`);
    }
    if (this.lines.size > 0) this.draft.remark(`ungrouped the nodes of ${plural(this.lines.size, "group")}`);
  }
}
