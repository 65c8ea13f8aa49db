// Tables of the interfaces in agent/contracts. TypeScript's compiler has no API, so they are read as the formatter lays them out.
import { suggest } from "../../../shared/base/errors.js";
import { projectFiles, read } from "../pages.js";

interface Member {
  name: string;
  isOptional: boolean;
  /** Only a method has them. */
  parameters?: { name: string; type: string }[];
  comment: string;
}

interface Interface {
  parent?: string;
  members: Member[];
}

const INTERFACE = /^export interface (\w+)(?:<.*?>)?(?:\s+extends (\w+).*)? \{\n([\s\S]*?)^\}/gm;
const MEMBER = /^(?: {2}\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\n)? {2}(?:readonly )?(\w+)(\?)?(?:\((.*)\))?: /gm;

export function interfacesIn(source: string): [string, Interface][] {
  return [...source.matchAll(INTERFACE)].map(([, name, parent, body]) => {
    const members = [...body.matchAll(MEMBER)].map(([, comment = "", member, optional, parameters]) => ({
      name: member,
      isOptional: optional !== undefined,
      parameters: parameters === undefined ? undefined : parametersIn(parameters),
      comment: comment.replace(/\s+\*?\s*/g, " ").trim(),
    }));
    if (members.length !== body.match(/^ {2}\w/gm).length) throw new Error(`A member of ${name} cannot be read.`);
    return [name, { parent, members }];
  });
}

function parametersIn(list: string): Member["parameters"] {
  const outermost = list.replace(/\(.*?\)|\{.*?\}|<.*?>/g, "");
  return [...outermost.matchAll(/(\w+)\??: (\w*)/g)].map(([, name, type]) => ({ name, type }));
}

const INTERFACES = new Map(projectFiles("agent/contracts/*.ts").flatMap((file) => interfacesIn(read(file))));

function find(name: string): Interface {
  if (!INTERFACES.has(name)) throw new Error(`There is no interface ${name}. ${suggest(name, [...INTERFACES.keys()])}`);
  return INTERFACES.get(name);
}

function meaningOf({ name, comment }: Member): string {
  if (!comment) throw new Error(`The member "${name}" has no comment. Give it one in agent/contracts.`);
  return comment;
}

/** A parameter is shown by its type if that is one of the interfaces, and otherwise by its name. */
function signatureOf({ name, parameters }: Member): string {
  const list = parameters?.map((it) => (INTERFACES.has(it.type) ? it.type : it.name)).join(", ");
  return `\`${name}${parameters ? `(${list})` : ""}\``;
}

/** `hooks INTERFACE`: what a plug-in implements. The hooks that it must have are in bold. */
export function hooks(name: string): string[][] {
  const row = (it: Member) => [it.isOptional ? signatureOf(it) : `**${signatureOf(it)}**`, meaningOf(it)];
  return [["Hook", "Meaning"], ...find(name).members.map(row)];
}

/** `fields INTERFACE`: its own members, with their meanings. */
export function fields(name: string): string[][] {
  return [[`\`${name}\``, "Meaning"], ...find(name).members.map((it) => [signatureOf(it), meaningOf(it)])];
}

/** `members INTERFACE...`: the names of all members, in a row for each interface. */
export function members(...names: string[]): string[][] {
  const rows = names.map((name) => {
    const { parent, members: own } = find(name);
    const list = own.map((it) => `\`${it.name}${it.parameters ? "()" : ""}\``).join(", ");
    return [`\`${name}\``, parent ? `All of \`${parent}\`, and ${list}` : list];
  });
  return [["Type", "Members"], ...rows];
}
