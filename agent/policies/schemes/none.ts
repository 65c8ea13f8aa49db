import { defineScheme } from "../../contracts/scheme.js";

export const none = defineScheme({
  name: "none",
  summary: "Every router acts on its own.",
  create: () => ({}),
});
