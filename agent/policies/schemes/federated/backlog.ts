import { fingerprintIn, isComing, type Toggle, toggleOf } from "./fingerprints.js";

/** With the longest fingerprints, these still fit into an Ethernet frame. */
export const MOST_PER_MESSAGE = 224;

/** The toggles that have not been passed on. */
export class Backlog {
  /** When the first of them came. */
  sinceNs = 0;
  private toggles: Toggle[] = [];

  get size(): number {
    return this.toggles.length;
  }

  add(toggle: Toggle, nowNs: number): void {
    if (this.toggles.length === 0) this.sinceNs = nowNs;
    this.toggles.push(toggle);
  }

  /** A name that comes and goes before anyone is told of it is not worth a word. Under `lfu`, most are like that. */
  addOrCancel(toggle: Toggle, nowNs: number): void {
    const { toggles } = this;
    const coming = isComing(toggle) ? -1 : toggles.indexOf(toggleOf(fingerprintIn(toggle), true));
    if (coming < 0 || toggles.includes(toggle)) this.add(toggle, nowNs);
    else toggles.splice(coming, 1);
  }

  /** Only the toggles of one fingerprint keep their order. The rest then tells nothing of where they came from. */
  sort(): void {
    this.toggles.sort((a, b) => fingerprintIn(a) - fingerprintIn(b));
  }

  /** All of them, in as many parts as they need messages. If there are none, that is one empty part where a message `isWanted`. */
  take(isWanted = false): Toggle[][] {
    const { toggles } = this;
    this.toggles = [];
    const length = Math.ceil(toggles.length / MOST_PER_MESSAGE) || Number(isWanted);
    return Array.from({ length }, (_, part) => toggles.slice(part * MOST_PER_MESSAGE, (part + 1) * MOST_PER_MESSAGE));
  }
}
