/** What a loader of topologies or traces needs from the scenario that names them. */
export interface LoadContext {
  seed: number;
  /** The ISP being loaded. Its name belongs in every random stream's name. */
  isp: string;
  /** Where a file that the scenario names lies. Also records it as an input, which no result may overwrite. */
  locate(file: string): string;
  /** Tells the user, in one line, what was merged, dropped or assumed. */
  note(line: string): void;
  /** Hears a trace's name for an object, with each request. */
  onObject?: ((id: number, name: string) => void) | undefined;
  /** Tells what a long set-up is doing, and how far it has come with that. */
  progress?: ((step: string, fraction: number) => void) | undefined;
}
