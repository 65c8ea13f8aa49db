import { expect, test } from "vitest";
import { join, start, twoPeers, until } from "./harness.js";

async function withLobby() {
  const run = await start(twoPeers(), { lobby: true });
  const enter = (name, code = run.door.code) => join(run.door.url, { auth: { code, name } });
  const returning = ({ member }) => join(`${run.door.url}#${member.token}`);
  return { run, host: await run.as("Host"), enter, returning };
}
const sit = (person, isp) => person.ask("lobby", { type: "sit", isp });
const resize = (isp) => ({ type: "equip", isp, key: "size", value: "60" });

test("people join by the code, form teams, keep their seats, and act only once the host has started", async () => {
  const { run, host, enter, returning } = await withLobby();
  const [ada, bo] = [await enter(" Ada\u202e  L ", ` ${run.door.code.toLowerCase()}`), await enter("Bo")];
  expect([ada.role, ada.door, ada.invitations, host.door]).toEqual([
    { kind: "spectator" },
    undefined,
    undefined,
    run.door,
  ]);
  await expect(enter("ada l")).rejects.toThrow("has that name");
  await Promise.all([sit(ada, 1), sit(bo, 1)]);
  await expect(ada.command(resize(1))).rejects.toThrow("yet to start");
  await expect(ada.ask("lobby", { type: "start" })).rejects.toThrow("Only the host");
  await host.ask("lobby", { type: "start" });
  await bo.command(resize(1));
  await expect(bo.command(resize(0))).rejects.toThrow("You operate B");
  await expect(sit(bo, 0)).rejects.toThrow("you keep your seat");
  const again = await returning(ada);
  expect([again.role, again.board.phase]).toEqual([{ kind: "operator", isp: 1 }, "running"]);
  expect(again.roll.members).toMatchObject([
    { name: "Ada L", isp: 1 },
    { name: "Bo", isp: 1 },
  ]);
});

test("the host can lock the lobby, and remove someone for good", async () => {
  const { host, enter, returning } = await withLobby();
  const [ada, bo] = [await enter("Ada"), await enter("Bo")];
  await host.ask("lobby", { type: "lock", isLocked: true });
  await host.ask("lobby", { type: "remove", member: bo.member.id });
  await until(() => bo.socket.disconnected);
  await expect(returning(bo)).rejects.toThrow("not for the present run");
  await expect(enter("Bo")).rejects.toThrow("locked");
  await expect(sit(ada, 0)).rejects.toThrow("locked");
  expect((await returning(ada)).roll.members).toMatchObject([{ name: "Ada" }]);
});

test("only some 30 wrong codes are looked at, and those who are in can still come back", async () => {
  const { enter, returning } = await withLobby();
  const ada = await enter("Ada");
  const refusals = await Promise.all(
    Array.from({ length: 60 }, () => enter("Eve", "AAAAAA").catch(({ message }) => message)),
  );
  const checked = refusals.filter((message) => message.includes("not the code")).length;
  expect([checked >= 30, checked < 45]).toEqual([true, true]);
  expect((await returning(ada)).member.id).toBe(ada.member.id);
});

test("a run without a lobby takes no code", async () => {
  const { links } = await start(twoPeers());
  await expect(join(links[0].url, { auth: { code: "", name: "Ada" } })).rejects.toThrow("has no lobby");
});
