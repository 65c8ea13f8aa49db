import { BUILT_IN } from "../../../../agent/policies/registry.js";
import { randomStream } from "../../../../shared/maths/random.js";
import { choose } from "../../../../shared/scenario/policy.js";

/** A store that knows nothing of packets, so that a test can take entries out and change the capacity. */
export class Store {
  used = 0;
  entries = [];
  evicted = [];
  random = randomStream(1, "store");

  constructor(type, capacity, parameters = {}) {
    this.capacity = capacity;
    const [policy, settings] = choose(BUILT_IN.replacement, { type, parameters });
    this.policy = policy.create(settings, this);
  }
  nameAt = (slot) => this.entries[slot].name;
  weightOf = (slot) => this.entries[slot].weight;
  slotOf = (name) => this.entries.findIndex((entry) => entry?.name === name);

  lookUp(name) {
    const slot = this.slotOf(name);
    if (slot < 0) this.policy.missed?.(name);
    else this.policy.hit(slot);
    return slot >= 0;
  }
  insert(name, weight) {
    if (weight > this.capacity || this.policy.admit?.(name, weight) === false) return;
    this.makeRoom(weight);
    const slot = [...this.entries, undefined].indexOf(undefined);
    this.entries[slot] = { name, weight };
    this.used += weight;
    this.policy.inserted(slot);
  }
  request(name, weight = 1) {
    if (!this.lookUp(name)) this.insert(name, weight);
  }
  drop(name) {
    if (this.slotOf(name) >= 0) this.remove(this.slotOf(name), false);
  }
  resize(capacity) {
    this.capacity = capacity;
    this.makeRoom(0);
  }
  makeRoom(weight) {
    while (this.used + weight > this.capacity) this.remove(this.policy.victim(), true);
  }
  remove(slot, evicted) {
    if (evicted) this.evicted.push(this.nameAt(slot));
    this.policy.removed(slot, evicted);
    this.used -= this.weightOf(slot);
    this.entries[slot] = undefined;
  }
  /** The names in the order in which the policy would give them up. */
  ranking() {
    const names = [];
    if (this.used === 0) return names;
    for (let slot = this.policy.victim(); slot >= 0; slot = this.policy.nextVictim(slot)) names.push(this.nameAt(slot));
    return names;
  }
}
