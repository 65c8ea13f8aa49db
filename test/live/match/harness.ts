import { start, until } from "../harness.js";

/** The bundled match, cut to so many seconds after its warm-up, with no surprises. */
export const shortened = (seconds, set = {}) => ({ "run.duration": `${5 + seconds}s`, "match.surprises": [], ...set });

/** A match that waits after its warm-up, and its host. Only those in `set` have bots. */
export async function paused(set, options = {}) {
  const run = await start("match", {
    lobby: false,
    paused: true,
    speed: "unpaced",
    set: { "match.bots": "none", ...set },
    ...options,
  });
  const host = await run.as("Host");
  await host.reach(5);
  const act = async (command) => {
    await host.command(command);
    // The board that follows a move comes with the next frame.
    for (const _ of [1, 2]) await new Promise((resolve) => host.socket.once("frame", resolve));
  };
  return {
    ...run,
    host,
    act,
    player: (isp) => host.board.match.players[isp],
    dealings: (isp, peer) => host.board.match.players[isp].dealings.find((each) => each.peer === peer),
    play: async () => {
      await host.command({ type: "pause", isPaused: false });
      return (await run.finished).results;
    },
    judged: () =>
      until(
        () =>
          host.board.match.outcome?.cooperation && host.board.match.outcome.unjudged === 0 && host.board.match.outcome,
      ),
  };
}

export const buy = (isp, value) => ({ type: "equip", isp, key: "size", value });
export const offer = (isp, peer, lending = "even", fee = 0) => ({
  type: "share",
  isp,
  peer,
  isWanted: true,
  terms: { lending, fee },
});
export const refuse = (isp, peer) => ({ type: "share", isp, peer, isWanted: false });

/** The results of a match that bots play alone. */
export async function botsPlay(set, options = {}) {
  const run = await start("match", { lobby: false, speed: "unpaced", set, ...options });
  const { results } = await run.finished;
  await run.close();
  return results;
}
