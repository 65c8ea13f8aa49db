// The program of an agent that a coordinator starts: `node agent-process.js URL CHECKPOINT_FOLDER [PLUGIN...]`.

import { OPEN_GATE } from "../../agent/net/gate.js";
import { checkPolicies } from "../../agent/net/role.js";
import { serveSeat } from "../../agent/net/serve.js";
import { TOKEN_VARIABLE } from "../../shared/net/handshake.js";
import { leaveSignalsToParent } from "../../shared/process/child-process.js";
import { declareOwnProcess } from "../../shared/process/ownership.js";
import { loadRegistry } from "../plugins/load.js";

declareOwnProcess();
leaveSignalsToParent();

const [url = "", folder, ...plugins] = process.argv.slice(2);
const token = process.env[TOKEN_VARIABLE] ?? "";
delete process.env[TOKEN_VARIABLE];
// Whatever went wrong, either the coordinator has been told, or it is gone.
await serveSeat({
  url,
  token,
  isStarted: true,
  gate: OPEN_GATE,
  checkpointFolder: folder || undefined,
  async adopt(plan) {
    const registry = await loadRegistry(plugins);
    checkPolicies(plan, registry);
    // The coordinator's record covers the files.
    return { plan, registry, fingerprint: "" };
  },
  note: (line) => console.error(`note: ${line}`),
}).catch(() => process.exit(1));
process.exit(0);
