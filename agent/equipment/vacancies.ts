import type { Vacancy } from "../../shared/plan/changes.js";
import type { RouteEnds, RouteTable } from "../../shared/plan/route-table.js";

/** The same routes, with a mark on each end that has lost its producer. Earlier marks are dropped. */
export function withVacancies({ ways, wayOf }: RouteTable, vacancies: readonly Vacancy[]): RouteTable {
  const left = new Map(vacancies.map(({ router, destinations }) => [router, new Set(destinations)]));
  const marked: RouteEnds[] = [];
  const places = new Map<string, number>();
  const markedOf = wayOf.map((way, destination) => {
    const { producers, exits } = ways[way]!;
    const vacated = producers.filter((router) => left.get(router)?.has(destination));
    const key = [producers, exits, vacated].join(" ");
    if (!places.has(key)) places.set(key, marked.push({ producers, exits, vacated }) - 1);
    return places.get(key)!;
  });
  return { ways: marked, wayOf: markedOf };
}
