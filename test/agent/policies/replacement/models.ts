// Each policy as plainly as it can be written: arrays of entries, oldest first, searched and summed every time.

const weigh = (entries) => entries.reduce((sum, { weight }) => sum + weight, 0);

function take(entries, name) {
  const index = entries.findIndex((entry) => entry.name === name);
  return index < 0 ? undefined : entries.splice(index, 1)[0];
}

class FifoModel {
  low = [];
  high = [];
  evicted = [];
  constructor(capacity) {
    this.capacity = capacity;
  }
  get all() {
    return [...this.low, ...this.high];
  }
  lookUp(name) {
    const entry = this.all.find((each) => each.name === name);
    if (entry) {
      entry.hits++;
      this.hit(entry);
    }
    return entry !== undefined;
  }
  insert(name, weight) {
    if (weight <= this.capacity) this.store({ name, weight, hits: 0 });
  }
  store(entry, list = this.low) {
    this.makeRoom(entry.weight);
    list.push(entry);
  }
  drop(name) {
    return take(this.low, name) ?? take(this.high, name);
  }
  resize(capacity) {
    this.capacity = capacity;
    this.makeRoom(0);
  }
  makeRoom(weight) {
    while (weigh(this.all) + weight > this.capacity) this.evicted.push(this.evict().name);
  }
  hit() {}
  ranked() {
    return this.low;
  }
  evict() {
    return this.drop(this.ranked()[0].name);
  }
}

class LruModel extends FifoModel {
  hit({ name }) {
    this.low.push(this.drop(name));
  }
}

class LfuModel extends LruModel {
  ranked() {
    return this.low.toSorted((a, b) => a.hits - b.hits);
  }
}

class PerfectLfuModel extends LruModel {
  interests = [];
  count = ({ name }) => this.interests[name] ?? 0;
  lookUp(name) {
    this.interests[name] = this.count({ name }) + 1;
    return super.lookUp(name);
  }
  ranked() {
    return this.low.toSorted((a, b) => this.count(a) - this.count(b));
  }
  store(entry) {
    const betters = this.low.filter((other) => this.count(other) > this.count(entry));
    if (weigh(betters) + entry.weight <= this.capacity) super.store(entry);
  }
}

/** Draws what the store under test draws, and like it fills a gap with the last entry. */
class RandomModel extends FifoModel {
  constructor(capacity, random) {
    super(capacity);
    this.random = random;
  }
  drop(name) {
    const index = this.low.findIndex((entry) => entry.name === name);
    const entry = take(this.low, name);
    if (entry && index < this.low.length) this.low.splice(index, 0, this.low.pop());
    return entry;
  }
  evict() {
    return this.drop(this.low[Math.floor(this.random() * this.low.length)].name);
  }
}

class SlruModel extends FifoModel {
  hit({ name }) {
    this.high.push(this.drop(name));
    this.demote();
  }
  demote() {
    while (weigh(this.high) > 0.8 * this.capacity) this.low.push(this.high.shift());
  }
  evict() {
    this.demote();
    return this.low.shift() ?? this.high.shift();
  }
}

class ArcModel extends FifoModel {
  b1 = [];
  b2 = [];
  p = 0;
  hit({ name }) {
    this.high.push(this.drop(name));
  }
  store(entry) {
    const { b1, b2, capacity } = this;
    const [size1, size2] = [weigh(b1), weigh(b2)];
    const inB1 = take(b1, entry.name);
    this.inB2 = take(b2, entry.name);
    const step = inB1 ? Math.max(1, size2 / size1) : this.inB2 ? -Math.max(1, size1 / size2) : 0;
    this.p = Math.max(0, Math.min(capacity, this.p + step * entry.weight));
    super.store(entry, inB1 || this.inB2 ? this.high : this.low);
    this.inB2 = undefined;
    while (weigh([...this.low, ...b1]) > capacity) b1.shift();
    while (weigh([...this.all, ...b1, ...b2]) > 2 * capacity) b2.shift();
  }
  evict() {
    const t1 = weigh(this.low);
    const fromT1 = this.high.length === 0 || (t1 > 0 && (t1 > this.p || (t1 === this.p && this.inB2)));
    const [list, ghosts] = fromT1 ? [this.low, this.b1] : [this.high, this.b2];
    ghosts.push(list.shift());
    return ghosts.at(-1);
  }
}

/** ARC with case IV as Megiddo and Modha state it, which holds only for packets that nothing else removes. */
export class PublishedArcModel extends ArcModel {
  store(entry) {
    const { low, high, b1, b2, capacity } = this;
    if ([...b1, ...b2].some(({ name }) => name === entry.name)) return super.store(entry);
    const known = low.length + high.length + b1.length + b2.length;
    if (low.length === capacity) this.evicted.push(low.shift().name);
    else if (low.length + b1.length === capacity) {
      b1.shift();
      this.evicted.push(this.evict().name);
    } else if (known >= capacity) {
      if (known === 2 * capacity) b2.shift();
      this.evicted.push(this.evict().name);
    }
    low.push(entry);
  }
}

class SieveModel extends FifoModel {
  hand = 0;
  drop(name) {
    const index = this.low.findIndex((entry) => entry.name === name);
    if (index >= 0 && index < this.hand) this.hand--;
    const entry = super.drop(name);
    if (this.hand === this.low.length) this.hand = -1;
    return entry;
  }
  store(entry) {
    if (this.low.length === 0) this.hand = -1;
    super.store(entry);
  }
  evict() {
    this.hand = Math.max(0, this.hand);
    for (; this.low[this.hand].hits > 0; this.hand = (this.hand + 1) % this.low.length) this.low[this.hand].hits = 0;
    return this.drop(this.low[this.hand].name);
  }
}

class S3FifoModel extends FifoModel {
  ghosts = [];
  store(entry) {
    super.store(entry, take(this.ghosts, entry.name) ? this.high : this.low);
  }
  evict() {
    const mainIsOver = weigh(this.high) > Math.max(0, this.capacity - Math.max(1, Math.floor(this.capacity / 10)));
    while (!mainIsOver && this.low.length > 0) {
      const entry = this.low.shift();
      if (entry.hits >= 2) this.high.push({ ...entry, hits: 0 });
      else {
        this.ghosts.push(entry);
        while (weigh(this.ghosts) > 0.9 * this.capacity) this.ghosts.shift();
        return entry;
      }
    }
    for (;;) {
      const entry = this.high.shift();
      if (entry.hits === 0) return entry;
      this.high.push({ ...entry, hits: Math.min(3, entry.hits) - 1 });
    }
  }
}

class ClockModel extends FifoModel {
  evict() {
    while (this.low[0].hits > 0) this.low.push({ ...this.low.shift(), hits: 0 });
    return this.low.shift();
  }
}

class GdsfModel extends LruModel {
  age = 0;
  rate(entry) {
    entry.priority = this.age + ((entry.hits + 1) * 1e6) / entry.weight;
  }
  hit(entry) {
    super.hit(entry);
    this.rate(entry);
  }
  store(entry) {
    super.store(entry);
    this.rate(entry);
  }
  ranked() {
    return this.low.toSorted((a, b) => a.priority - b.priority);
  }
  evict() {
    this.age = this.ranked()[0].priority;
    return super.evict();
  }
}

/** `high` has the LIR entries, and `low` is the paper's Q. */
class LirsModel extends FifoModel {
  stack = [];
  get lirLimit() {
    return Math.max(0, this.capacity - Math.max(1, Math.floor(this.capacity / 100)));
  }
  hit(entry) {
    const wasInStack = take(this.stack, entry.name);
    super.drop(entry.name);
    this.use(entry, wasInStack);
  }
  store(entry) {
    const wasInStack = take(this.stack, entry.name);
    this.makeRoom(entry.weight);
    this.use(entry, wasInStack || weigh(this.high) + entry.weight <= this.lirLimit);
  }
  use(entry, isLir) {
    (isLir ? this.high : this.low).push(entry);
    this.stack.push(entry);
    this.demote();
    const ghosts = this.stack.filter((each) => "evictedAt" in each).sort((a, b) => a.evictedAt - b.evictedAt);
    for (const { name } of ghosts) if (weigh(this.stack) > 2 * this.capacity) take(this.stack, name);
  }
  demote() {
    while (weigh(this.high) > this.lirLimit) this.low.push(this.high.shift());
    this.prune();
  }
  prune() {
    while (this.stack.length > 0 && !this.high.includes(this.stack[0])) this.stack.shift();
  }
  drop(name) {
    if (super.drop(name)) take(this.stack, name);
    this.prune();
  }
  ranked() {
    this.demote();
    return this.all;
  }
  evict() {
    const entry = super.drop(this.ranked()[0].name);
    entry.evictedAt = this.evicted.length;
    this.prune();
    return entry;
  }
}

class WTinyLfuModel extends FifoModel {
  window = [];
  counts = [];
  sampled = 0;
  incoming = 0;
  count = ({ name }) => this.counts[name] ?? 0;
  get all() {
    return [...this.window, ...super.all];
  }
  get windowLimit() {
    return Math.max(1, Math.floor(this.capacity / 100));
  }
  lookUp(name) {
    const { all, capacity } = this;
    this.counts[name] = Math.min(15, this.count({ name }) + 1);
    if (++this.sampled >= 10 * (all.length > 0 ? (capacity * all.length) / weigh(all) : capacity)) {
      this.counts = this.counts.map((count) => count >> 1);
      this.sampled /= 2;
    }
    return super.lookUp(name);
  }
  hit(entry) {
    if (take(this.window, entry.name)) return this.window.push(entry);
    this.high.push(this.drop(entry.name));
    this.demote();
  }
  demote() {
    while (weigh(this.high) > 0.8 * Math.max(0, this.capacity - this.windowLimit)) this.low.push(this.high.shift());
  }
  drop(name) {
    return take(this.window, name) ?? super.drop(name);
  }
  store(entry) {
    this.incoming = entry.weight;
    super.store(entry, this.window);
    this.incoming = 0;
    while (this.window.length > 1 && weigh(this.window) > this.windowLimit) this.low.push(this.window.shift());
  }
  evict() {
    this.demote();
    const victim = super.all[0];
    const candidate = (!victim || weigh(this.window) + this.incoming > this.windowLimit) && this.window[0];
    const loses = candidate && (!victim || this.count(candidate) <= this.count(victim));
    return this.drop((loses ? candidate : victim).name);
  }
}

export const MODELS = {
  fifo: FifoModel,
  lru: LruModel,
  lfu: LfuModel,
  "perfect-lfu": PerfectLfuModel,
  random: RandomModel,
  slru: SlruModel,
  arc: ArcModel,
  sieve: SieveModel,
  "s3-fifo": S3FifoModel,
  clock: ClockModel,
  lirs: LirsModel,
  "w-tinylfu": WTinyLfuModel,
  gdsf: GdsfModel,
};
