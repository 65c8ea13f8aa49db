/** The bytes are damaged, or were saved by other code or for another plan. The run can still be replayed from 0. */
export class SnapshotMismatch extends Error {
  override name = "SnapshotMismatch";
}

/** Something in the simulation keeps state where it cannot be seen. */
export class Unsaveable extends Error {}
