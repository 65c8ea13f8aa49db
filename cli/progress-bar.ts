import { SingleBar } from "cli-progress";

const LOG_PERIOD_MS = 10_000;
/** A set-up that is over sooner shows nothing. */
const QUIET_SET_UP_MS = 2000;

/** A bar on stderr. Where that is not a terminal, a line every ten seconds instead. */
export class ProgressBar {
  private bar: SingleBar | undefined;
  private loggedAt = performance.now();

  private setUpAt: number | undefined;
  private isSettingUp = false;

  showSetUp(step: string, fraction: number): void {
    this.setUpAt ??= performance.now();
    if (performance.now() - this.setUpAt < QUIET_SET_UP_MS) return;
    if (!this.isSettingUp) this.loggedAt = Number.NEGATIVE_INFINITY;
    this.isSettingUp = true;
    this.update(fraction, `setting up: ${step}`);
  }

  update(fraction: number, detail: string): void {
    if (!process.stderr.isTTY) {
      if (performance.now() - this.loggedAt < LOG_PERIOD_MS) return;
      this.loggedAt = performance.now();
      console.error(`${Math.floor(100 * fraction)}%  ${detail}`);
      return;
    }
    if (!this.bar) {
      this.bar = new SingleBar({
        format: "{bar} {percentage}%  {detail}  {eta_formatted} left",
        barsize: 24,
        barCompleteChar: "█",
        barIncompleteChar: "░",
        clearOnComplete: true,
        linewrap: true,
        gracefulExit: false,
        etaBuffer: 50,
      });
      this.bar.start(1000, 0, { detail });
    }
    this.bar.update(Math.min(999, 1000 * fraction), { detail });
  }

  /** Prints lines so that they do not run into the bar. */
  above(print: (line: string) => void): (line: string) => void {
    return (line) => {
      this.clear();
      print(line);
    };
  }

  /** Takes the bar off the screen, until the next update. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
