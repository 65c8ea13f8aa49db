// What the programs that collect logs put around each line.

import type { TextStream } from "../../text/text-stream.js";
import { MAX_LINE_CHARACTERS } from "../../text/text-stream.js";

export interface Wrapper {
  name: string;
  /** The server's own text, if the line is wrapped. That of a long line comes in parts. */
  open(line: string): { text: string; isPart: boolean } | undefined;
}

const TIME = String.raw`\d{4}-\d\d-\d\dT[\d:.]{8,20}(?:Z|[+-]\d\d:?\d\d)`;

/** The pattern's first group, if it has one, marks a part. */
function prefix(name: string, source: string): Wrapper {
  const pattern = new RegExp(`^(?:${source})`);
  return {
    name,
    open(line) {
      const match = pattern.exec(line);
      return match ? { text: line.slice(match[0].length), isPart: match[1] !== undefined } : undefined;
    },
  };
}

function json(name: string, key: string, isPart: (text: string) => boolean): Wrapper {
  return {
    name,
    open(line) {
      try {
        const text: unknown = line[0] === "{" && line.includes(`"${key}"`) && JSON.parse(line)[key];
        return typeof text === "string"
          ? { text: text.replace(/[\r\n]+/g, " ").trimEnd(), isPart: isPart(text) }
          : undefined;
      } catch {
        return undefined;
      }
    },
  };
}

/** Docker cuts a line after so many bytes. */
const DOCKER_PART_BYTES = 16_384;

export const WRAPPERS: Wrapper[] = [
  json("Docker's JSON", "log", (text) => !text.endsWith("\n") && Buffer.byteLength(text) >= DOCKER_PART_BYTES),
  json("the journal's JSON", "MESSAGE", () => false),
  prefix("Kubernetes's prefix", String.raw`${TIME} std(?:out|err) (?:F|(P)) |\[pod/[^\]]{1,600}\] `),
  prefix(
    "syslog's prefix",
    String.raw`(?:<\d{1,3}>)?(?:[A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d(?:\.\d+)?|${TIME}) (?:\S{1,255} )?[^\s:]{1,99}: |<\d{1,3}>1(?: \S{1,255}){5} (?:-|(?:\[[^\]]{1,999}\]){1,9}) `,
  ),
  prefix("Compose's prefix", String.raw`[\w.-]{1,200} +\| `),
  prefix("a time stamp", `${TIME} `),
];

/** The same lines without a wrapper. They keep their numbers, and one that is not wrapped stays as it is. */
export function unwrapped({ head, pieces }: TextStream, wrapper: Wrapper): TextStream {
  const startUnwrapping = (): ((piece: string) => string) => {
    let parts = "";
    const open = (line: string): string => {
      const opened = wrapper.open(line);
      if (!opened) return line;
      const text = parts + opened.text;
      parts = opened.isPart && text.length < MAX_LINE_CHARACTERS ? text : "";
      return parts === "" ? text : "";
    };
    return (piece) => piece.split("\n").map(open).join("\n");
  };
  async function* bare(): AsyncGenerator<string> {
    const unwrap = startUnwrapping();
    for await (const piece of pieces) yield unwrap(piece);
  }
  return { head: startUnwrapping()(head), pieces: bare() };
}
