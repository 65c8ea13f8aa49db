import { expect, test } from "vitest";
import { Store } from "./store.js";

const letters = (names) => String.fromCharCode(...names);

function after(requests, store, weights = {}) {
  for (const letter of requests.replaceAll(" ", "")) store.request(letter.charCodeAt(0), weights[letter]);
  return store;
}

const victims = (requests, ...store) => letters(after(requests, new Store(...store)).evicted);

test("a hit saves an entry from lru, but not from fifo", () => {
  expect(victims("abc a de", "lru", 3)).toBe("bc");
  expect(victims("abc a de", "fifo", 3)).toBe("ab");
});

test("lfu gives up the fewest hits, and of equals the least recent", () => {
  // b, a and c all have two uses when d comes. Then d has one.
  expect(victims("abc bac d e", "lfu", 3)).toBe("bd");
});

test("lfu forgets the count of what it gave up", () => {
  // a had three uses, and comes back with one against b's four and then c's two.
  expect(victims("aaa bbbb cc a d", "lfu", 2)).toBe("aca");
});

test("perfect-lfu refuses Data until it is as frequent as the victim", () => {
  expect(victims("aaa bbbb cc", "perfect-lfu", 2)).toBe("");
  expect(victims("aaa bbbb ccc", "perfect-lfu", 2)).toBe("a");
});

test("perfect-lfu remembers the count of what it gave up", () => {
  // One more Interest makes four for a, against c's three.
  expect(victims("aaa bbbb ccc a", "perfect-lfu", 2)).toBe("ac");
});

test("perfect-lfu does not let large Data past a frequent entry behind a rare one", () => {
  const weights = { a: 1, b: 8, c: 8 };
  expect(letters(after("a bbb cc", new Store("perfect-lfu", 10), weights).evicted)).toBe("");
  expect(letters(after("a bbb ccc", new Store("perfect-lfu", 10), weights).evicted)).toBe("ab");
});

test("random maps the draws evenly onto the entries, whatever their hits", () => {
  const chosen = [0, 0.24, 0.25, 0.5, 0.99].map((draw) => {
    const store = Object.assign(new Store("random", 4), { random: () => draw });
    return letters(after("abcd aa e", store).evicted);
  });
  expect(chosen.join("")).toBe("aabcd");
});

test("slru keeps what was hit through a scan, and puts its overflow back on probation", () => {
  expect(victims("aa bb cdefg", "slru", 4, { protectedShare: 0.5 })).toBe("cde");
  // The hit on c sends a back, as newer than d.
  expect(victims("aa bb cd c efg", "slru", 4, { protectedShare: 0.5 })).toBe("dae");
});

test("arc gives recent Data more room after a hit in B1, and less after one in B2", () => {
  // c: T1 = [b] is over p = 0. b: from B1, so p = 1 and T2 gives a. a: from B2, so p = 0 and T1 gives c.
  expect(victims("aa b c b a", "arc", 2)).toBe("bac");
});

test("sieve leaves survivors in place, and goes on from where its hand stopped", () => {
  // The hand clears a and takes b, then c. It clears d and e, wraps round, and finds a unvisited.
  expect(victims("abc a d e de f", "sieve", 3)).toBe("bca");
});

test("s3-fifo promotes on the second hit, and takes back a ghost straight into the main queue", () => {
  // a moves to the main queue and b, with one hit, goes. On its return b outlasts d, e and f.
  expect(victims("aaa bb c d b efg", "s3-fifo", 3)).toBe("bcdef");
  expect(victims("aaa bb c d", "s3-fifo", 3, { promoteAfter: 1 })).toBe("c");
  expect(victims("aaa bb c d b efg", "s3-fifo", 3, { ghostShare: 0 })).toBe("bcdbe");
});

test.each([
  ["fifo", "abcd"],
  ["lru", "dacb"],
  ["lfu", "dcba"],
  ["perfect-lfu", "dcba"],
])("%s ranks the whole store", (type, order) => {
  expect(letters(after("abcd aa c b", new Store(type, 4)).ranking())).toBe(order);
});

test("clock gives an entry a round for a hit, and for as many as its bits can count", () => {
  expect(victims("ab aa cde", "clock", 2)).toBe("bac");
  expect(victims("ab aa cde", "clock", 2, { bits: 2 })).toBe("bca");
});

test("gdsf gives up large Data before small, and frequent Data once the age has caught up with it", () => {
  expect(letters(after("ab c", new Store("gdsf", 10), { a: 2, b: 8, c: 2 }).evicted)).toBe("b");
  // a stands at 3. b, c and d enter at 1, 2 and 3, and of equals the least recent goes.
  expect(victims("aaa bcde", "gdsf", 2)).toBe("bca");
});

test("lirs keeps most of a loop that is longer than the store, of which lru keeps nothing", () => {
  expect(victims("abcd abcd abcd", "lru", 3)).toBe("abcdabcda");
  expect(victims("abcd abcd abcd", "lirs", 3)).toBe("cdcdc");
  // c comes back before a does, and so takes its place.
  expect(victims("abcd c e", "lirs", 3)).toBe("cda");
});

test("w-tinylfu lets an entry out of its window only past a less frequent one", () => {
  expect(victims("ab c d e", "w-tinylfu", 3)).toBe("cd");
  expect(victims("ab cc d e", "w-tinylfu", 3)).toBe("ad");
});
