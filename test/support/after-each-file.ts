import { afterAll } from "vitest";
import { leftovers } from "./leftovers.js";

afterAll(() => {
  for (const end of leftovers.splice(0)) end();
});
