import type { Invitation } from "../../coordinator/run/hosting.js";
import type { Guests } from "./hosting.js";

/** The same guests for two runs in a row. They are invited once, and come back to the same port with the same tokens. */
export function returningGuests(guests: Guests): { first: Guests; second(): Guests } {
  let earlier: Invitation[] = [];
  return {
    first: {
      ...guests,
      invite(invitations) {
        earlier = invitations;
        guests.invite(invitations);
      },
    },
    second() {
      const port = guests.door.port ?? (earlier[0] && Number(new URL(earlier[0].url).port));
      return { ...guests, door: { ...guests.door, port }, earlier, invite() {} };
    },
  };
}
