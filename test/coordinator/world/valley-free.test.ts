import { expect, test } from "vitest";
import { ValleyFreeRoutes } from "../../../coordinator/world/valley-free.js";

/** Links are "A<B" (A is B's customer), "A-B" (peers), "A=B" (siblings) or "A!" (transit). Gives each ISP's next hops. */
function nextHops(links, origins = "") {
  const names = [...new Set(links.replace(/[^A-Z]/g, ""))].sort();
  const borders = names.map(() => []);
  const relations = {
    "<": ["provider", "customer"],
    "-": ["peer", "peer"],
    "=": ["sibling", "sibling"],
    "!": ["transit"],
  };
  for (const [a, sign, b] of links.split(" ")) {
    borders[names.indexOf(a)].push({ relation: relations[sign][0], neighbour: names.indexOf(b) });
    borders[names.indexOf(b)]?.push({ relation: relations[sign][1], neighbour: names.indexOf(a) });
  }
  const routes = new ValleyFreeRoutes(borders).towards([...origins].map((name) => names.indexOf(name)));
  const ways = (isp) =>
    routes
      .exitsOf(isp)
      .map((border) => names[borders[isp][border].neighbour] ?? "!")
      .join("");
  return Object.fromEntries(names.map((name, isp) => [name, ways(isp)]));
}

test.each([
  ["a peer does not lend its transit", "A-B B!", "", { A: "", B: "!" }],
  ["nor does a customer", "A<B A!", "", { A: "!", B: "" }],
  ["a sibling does", "A=B B! C<A", "", { A: "B", B: "!", C: "A" }],
  ["its own transit is nearer than its provider's", "A<B A! B!", "", { A: "!" }],
  ["equally good providers are all exits", "A<B A<C A<D B! C! D<B", "", { A: "BC" }],
  ["a customer's route beats a shorter one of a peer", "X<B B<A A-X", "X", { A: "B" }],
  ["a peer's route beats transit", "A-B X<B A!", "X", { A: "B" }],
  ["a route crosses one peering at most", "A-B B-X", "X", { A: "", B: "X" }],
  ["up, across and down", "A<B B-C X<C", "X", { A: "B", B: "C", C: "X", X: "" }],
  ["never down and up again", "C<A C<X", "X", { A: "", C: "X" }],
  ["a sibling's peer route stays a peer route", "A=B B-X C-A", "X", { A: "B", C: "" }],
])("%s", (_, links, origins, expected) => {
  expect(nextHops(links, origins)).toMatchObject(expected);
});
