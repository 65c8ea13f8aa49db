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

/** Records of `[seconds, object, sizeBytes]`, none of which is asked for again. */
export function oracleGeneral(records) {
  const bytes = Buffer.alloc(24 * records.length, 0xff);
  records.forEach(([seconds, object, sizeBytes], i) => {
    bytes.writeUInt32LE(seconds, 24 * i);
    bytes.writeBigUInt64LE(BigInt(object), 24 * i + 4);
    bytes.writeUInt32LE(sizeBytes, 24 * i + 12);
  });
  return bytes;
}

const lines = (...each) => `${each.join("\n")}\n`;

/** The same two requests in each format, with the names of their objects where those are not a and b. */
export const SAMPLES = {
  "Squid's log": {
    content: lines(
      "1700000000.112    12 192.0.2.1 TCP_MISS/200 100 GET a - DIRECT/198.51.100.1 text/html",
      "1700000002.100     0 192.0.2.2 TCP_MEM_HIT/200 200 GET b - NONE/- image/png",
    ),
  },
  "a W3C log whose fields change": {
    content: lines(
      "#Version: 1.0",
      "#Fields: date time c-ip cs-method cs-uri-stem cs-uri-query sc-status sc-bytes",
      "2024-03-01 23:59:59 192.0.2.1 GET /a - 200 100",
      "#Fields: date time sc-bytes cs-uri-query cs-uri-stem",
      "2024-03-02 00:00:01 200 x=1 /b",
    ),
    names: ["/a", "/b?x=1"],
  },
  "a W3C log with tabs and hosts": {
    content: lines(
      "#Fields: date time sc-bytes cs(Host) cs-uri-stem cs(User-Agent)",
      "2024-03-01\t10:00:00\t100\tone\t/a\tsome browser",
      "2024-03-01\t10:00:02\t200\ttwo\t/a\t-",
    ),
    names: ["one/a", "two/a"],
  },
  "JSON lines": {
    content: lines(
      '{"ts":1700000000.5,"request":{"uri":"a","method":"GET","headers":{"x":["y"]}},"size":100,"status":200}',
      '{"size":200,"request":{"uri":"b"},"ts":1700000002.5,"user_id":null}',
    ),
  },
  "Wikimedia's uploads": {
    content: lines(
      "relative_unix\thashed_path_query\timage_type\tresponse_size\ttime_firstbyte",
      "0\ta\tpng\t100\t1e-4",
      "2\tb\tgif\t200\t0.1",
    ),
  },
  "Twitter's, with a comma in a key": {
    content: lines("0,a,1,100,7,get,0", "2,b,c,3,200,8,gets,0"),
    names: ["a", "b,c"],
  },
  "Meta's CDN": {
    content: lines(
      "timestamp,cacheKey,OpType,objectSize,responseSize,responseHeaderSize,rangeStart,rangeEnd,TTL",
      "1678863509425,a,1,100,150,50,-1,-1,60",
      "1678863511425,b,1,200,250,50,0,199,60",
    ),
  },
  "Meta's key-value": {
    content: lines("op_time,key,key_size,op,op_count,size", "7,a,1,GET,1,100", "9,b,1,GET_LEASE,1,200"),
  },
  webcachesim: { content: lines("1 7 100", "3 8 200 1"), names: ["7", "8"] },
  "a table with ::": { content: lines("time::object::size", "0::a::100", "2::b::200") },
};
