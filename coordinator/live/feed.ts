import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { FeedLine } from "../../shared/live/page.js";
import { withLines } from "../../shared/live/words.js";

/** A line sums up its like for so long. */
const SUMMING_NS = 15 * NS_PER_SECOND;

/** Lines are alike if they differ only in their amounts. A name such as AS7 is no amount. */
const gistOf = ({ isp, text }: Omit<FeedLine, "serial">): string =>
  `${isp} ${text.replace(/(?<=\s)[\d.,]+(%| cached items?)/g, "#")}`;

/** What people and schemes have said lately. Routers say the same many times a second, and that is summed up. */
export class Feed {
  lines: FeedLine[] = [];
  private serial = 0;
  /** By gist: the lines that can still take more. */
  private readonly open = new Map<string, FeedLine>();

  /** Gives the lines that are new or have changed. */
  add(news: readonly Omit<FeedLine, "serial">[]): FeedLine[] {
    const changed = news.map((item) => (item.isAction ? this.newAction(item) : this.summed(item)));
    this.lines = withLines(this.lines, changed);
    return withLines([], changed);
  }

  private newAction(item: Omit<FeedLine, "serial">): FeedLine {
    for (const [gist, { isp }] of this.open) if (isp === (item.isp ?? isp)) this.open.delete(gist);
    return { ...item, serial: ++this.serial };
  }

  private summed(item: Omit<FeedLine, "serial">): FeedLine {
    for (const [gist, { atNs }] of this.open) {
      if (item.atNs - atNs < SUMMING_NS) break;
      this.open.delete(gist);
    }
    const earlier = this.open.get(gistOf(item));
    const line = earlier
      ? { ...earlier, text: item.text, times: (earlier.times ?? 1) + 1 }
      : { ...item, serial: ++this.serial };
    this.open.set(gistOf(item), line);
    return line;
  }
}
