/** Made by scripts/state-modules.js. */
declare module "virtual:state-modules" {
  /** What each module that a simulation can draw on exports, by its path. */
  export const modules: Record<string, object>;
}
