import type { SchemeRouter } from "../../../contracts/scheme.js";
import type { NameHashes, Toggle } from "./fingerprints.js";
import type { InnerMessage, Partnership } from "./messages.js";
import type { FederatedParameters } from "./parameters.js";
import type { Ring } from "./ring.js";

export interface Setup {
  readonly hashes: NameHashes;
  readonly ring: Ring;
}

/** What the parts of one router's instance have in common. */
export interface Context extends Setup {
  readonly parameters: FederatedParameters;
  readonly router: SchemeRouter;
  isHome(name: number): boolean;
  /** The router's own ear: what its edge tells the others holds for itself too. */
  hear(message: InnerMessage): void;
  /** At the edge router, where the way up ends. */
  tellPartner(partnership: Partnership, toggles: Toggle[], requests: number): void;
}
