// The program of an agent that `run` starts: `node agent-process.js URL SEAT SEATS [PLUGIN...]`.
import { serveSeat } from "../agent/net/serve.js";
import { TOKEN_VARIABLE } from "../shared/net/protocol.js";
import { loadRegistry } from "./plugins.js";

// Ctrl-C reaches every process of a terminal. It is the coordinator that ends the run, and its agents.
process.on("SIGINT", () => {});

const [url = "", seat, seats, ...plugins] = process.argv.slice(2);
const token = process.env[TOKEN_VARIABLE] ?? "";
const registry = await loadRegistry(plugins);
// Failing to reach the coordinator means that it is gone, and nobody is left to tell.
await serveSeat({ url, seat: Number(seat), seats: Number(seats), token }, registry).catch(() => process.exit(1));
process.exit(0);
