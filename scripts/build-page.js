// Bundles the live dashboard's page, with all its libraries, into dist/dashboard/.
import { build } from "esbuild";

await build({
  entryPoints: ["dashboard/main.tsx", "dashboard/index.html", "dashboard/icon.svg"],
  outdir: "dist/dashboard",
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
});
