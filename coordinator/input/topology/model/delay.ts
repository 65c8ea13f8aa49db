import { NS_PER_MS } from "../../../../shared/base/units.js";

/** The delay of a link of which nothing is known. */
export const DEFAULT_DELAY_NS = NS_PER_MS;

/** The same, for a link between two ISPs. */
export const DEFAULT_BORDER_DELAY_NS = 10 * NS_PER_MS;

/** The least delay that distance gives. Two routers in one building are not in one place. */
export const LEAST_DELAY_NS = 0.1 * NS_PER_MS;

const EARTH_RADIUS_KM = 6371;
/** Light in glass covers 200 km in a millisecond. */
const FIBRE_NS_PER_KM = 5000;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** In degrees. */
export interface Place {
  latitude: number;
  longitude: number;
}

/** Whether coordinates can be degrees. Longitudes may be counted to 360. */
export function isOnEarth({ latitude, longitude }: Place): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360;
}

/** The great-circle distance, by the haversine formula. */
export function distanceKm(a: Place, b: Place): number {
  const north = Math.sin(((b.latitude - a.latitude) * RADIANS_PER_DEGREE) / 2);
  const east = Math.sin(((b.longitude - a.longitude) * RADIANS_PER_DEGREE) / 2);
  const narrowing = Math.cos(a.latitude * RADIANS_PER_DEGREE) * Math.cos(b.latitude * RADIANS_PER_DEGREE);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(north * north + narrowing * east * east)));
}

/** The one-way delay of a fibre of that length. */
export function fibreDelayNs(lengthKm: number): number {
  return Math.max(LEAST_DELAY_NS, Math.round(lengthKm * FIBRE_NS_PER_KM));
}
