import { expect, test } from "vitest";
import { interfacesIn } from "./generators/contracts.js";
import { projectFiles, read } from "./pages.js";

test("an interface is read with its parent, its members' comments and their outermost parameters", () => {
  const source = `export interface View<State = unknown> extends Base<State> {
  /**
   * Two
   * lines.
   */
  readonly size?: number;
  visit(each: (a: number, b: number) => void, hop?: Hop<State>): void;
}`;
  expect(interfacesIn(source)).toMatchObject([
    [
      "View",
      {
        parent: "Base",
        members: [
          { name: "size", isOptional: true, comment: "Two lines.", parameters: undefined },
          { name: "visit", isOptional: false, parameters: [{ name: "each" }, { name: "hop", type: "Hop" }] },
        ],
      },
    ],
  ]);
});

test("the page on plug-ins has a table of every interface that a plug-in implements or is given", () => {
  const shown = [...read("docs/caching/plugins.md").matchAll(/<!-- table: \w+ (.*) -->/g)].flatMap(([, names]) =>
    names.split(" "),
  );
  const all = projectFiles("agent/contracts/*.ts").flatMap((file) => interfacesIn(read(file)).map(([name]) => name));
  expect(all).toContain("DownloadView");
  expect(all.filter((name) => !shown.includes(name) && !/Policy$|^Registry$/.test(name))).toEqual([]);
});
