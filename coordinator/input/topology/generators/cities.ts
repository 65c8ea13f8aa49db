import type { Random } from "../../../../shared/maths/random.js";
import { distanceKm, type Place } from "../model/delay.js";
import type { Ends } from "../model/graph.js";

/** A region of about 4,300 by 2,000 km: a continent. */
const REGION = { south: 30, north: 48, west: -122, east: -72 };
const NEIGHBOURS_KEPT = 4;

export interface City extends Place {
  name: string;
  /** The closest other cities, the closest first. */
  neighbours: number[];
}

/** Scatters cities over the region. */
export function scatterCities(count: number, random: Random): City[] {
  const places = Array.from({ length: count }, () => ({
    latitude: REGION.south + random() * (REGION.north - REGION.south),
    longitude: REGION.west + random() * (REGION.east - REGION.west),
  }));
  return places.map((place, i) => ({ ...place, name: `city${i + 1}`, neighbours: closestTo(i, places) }));
}

function closestTo(city: number, places: readonly Place[]): number[] {
  const distancesKm = places.map((place, other) => (other === city ? Infinity : distanceKm(places[city]!, place)));
  return Array.from({ length: Math.min(NEIGHBOURS_KEPT, places.length - 1) }, () => {
    const closest = distancesKm.reduce((best, km, other) => (km < distancesKm[best]! ? other : best), 0);
    distancesKm[closest] = Infinity;
    return closest;
  });
}

/** Draws a city's index by its size. The first is the largest, and the k-th has about 1/sqrt(k) of its routers. */
export function drawCity(count: number, random: Random): number {
  return Math.floor(count * random() ** 2);
}

/** Joins each city to the closest larger one, so that the large cities become hubs and trunks between them are long. */
export function spanCities(cities: readonly City[]): Ends[] {
  return cities.slice(1).map((city, i) => {
    const distancesKm = cities.slice(0, i + 1).map((larger) => distanceKm(city, larger));
    return { from: distancesKm.indexOf(Math.min(...distancesKm)), to: i + 1 };
  });
}
