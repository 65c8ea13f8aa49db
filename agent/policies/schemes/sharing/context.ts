import type { SchemeRouter } from "../../../contracts/scheme.js";
import type { Advertiser } from "./advertiser.js";
import type { HashRule } from "./hash-rule.js";
import type { SharingParameters } from "./parameters.js";
import type { SharingTable } from "./table.js";

/** What the parts of one router's instance have in common. */
export interface Context {
  readonly parameters: SharingParameters;
  readonly router: SchemeRouter;
  readonly hashRule: HashRule;
  readonly sharingTable: SharingTable;
  readonly advertiser: Advertiser;
}
