import { loadTrace } from "../../../../coordinator/input/trace/load.js";
import { hashText } from "../../../../shared/maths/random.js";
import { FIRST_TRACE_OBJECT, TRACE_STRIDE } from "../../../../shared/plan/trace-block.js";

export const idOf = (name) => FIRST_TRACE_OBJECT + hashText(name);

/** Loads a trace for ISP A with routers r1 to r3. Each request is `[timeNs, router, object, sizeBytes]`. */
export async function loadRequests(trace, spec = {}, { seed = 1, selected = [0, 1, 2] } = {}) {
  const notes = [];
  const context = { seed, isp: "A", locate: (file) => file, note: (line) => notes.push(line) };
  const spooled = await loadTrace({ trace, ...spec }, { names: ["r1", "r2", "r3"], selected }, context);
  const requests = [];
  for (let index = 0; index < spooled.blocks; index++) {
    const block = spooled.readBlock(index);
    for (let at = 0; at < block.length; at += TRACE_STRIDE) requests.push([...block.subarray(at, at + TRACE_STRIDE)]);
  }
  spooled.close();
  const [times, routers, objects, sizes] = [0, 1, 2, 3].map((field) => requests.map((request) => request[field]));
  return { spooled, requests, times, routers, objects, sizes, notes: notes.join("\n") };
}
