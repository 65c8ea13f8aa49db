/** Another process has broken the protocol. The message goes on from its name: "sent a packet in the past". */
export class Offence extends Error {
  override readonly name: string = "Offence";

  /** `agent` is absent where the connection tells who it was. */
  constructor(
    what: string,
    readonly agent?: number,
  ) {
    super(what);
  }
}
