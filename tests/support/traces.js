// Seeded stand-ins for recordings of people typing, in the format of josephg/editing-traces, and replay.

import { createRandom } from "./random.js";

const SYLLABLES = "ta ri mo ne lu sa ko vi en or al is un pre ver ing tion ly".split(" ");

/** Bursts of typing with slips, jumps, selections replaced, and the odd paste. */
export function generateTrace(seed, editCount) {
  const random = createRandom(seed);
  const vocabulary = Array.from({ length: 1500 }, () => random.text(1 + random.below(3), SYLLABLES));
  const word = () => vocabulary[Math.floor(random.next() ** 3 * vocabulary.length)];
  const phrase = (words) =>
    Array.from({ length: words }, () => word() + (random.chance(0.08) ? ".\n" : " ")).join("");
  const characters = [];
  const txns = [];
  let caret = 0;
  const edit = (position, deleted, text) => {
    characters.splice(position, deleted, ...text);
    txns.push({ patches: [[position, deleted, text]] });
    caret = position + text.length;
  };

  while (txns.length < editCount) {
    const choice = random.next();
    if (choice < 0.6) for (const character of phrase(1 + random.below(6))) edit(caret, 0, character);
    else if (choice < 0.8)
      for (let left = Math.min(caret, 1 + random.below(12)); left > 0; left--) edit(caret - 1, 1, "");
    else if (choice < 0.92) caret = Math.max(0, Math.min(characters.length, caret + random.below(400) - 200));
    else if (choice < 0.97) caret = random.below(characters.length + 1);
    else edit(caret, Math.min(characters.length - caret, random.below(80)), phrase(1 + random.below(12)));
  }
  return { txns, endContent: characters.join("") };
}

/**
 * Two people typing at once, each hearing of the other a few edits late. One keeps before a dividing line and
 * the other after it, so the end text follows without merging anything.
 */
export function generateConcurrentTrace(seed, editCount) {
  const random = createRandom(seed);
  const halves = [0, 1].map((agent) => generateTrace(seed + agent + 1, editCount / 2));
  const divider = "\n----\n";
  const txns = [{ agent: 0, parents: [], patches: [[0, 0, divider]] }];
  // For each agent: its transactions' indexes, how many of the other's it has seen, and its half's lengths.
  const agents = [0, 1].map(() => ({ made: [0], seen: 0, lengths: [0] }));
  const hasMore = (agent) => agents[agent].made.length <= halves[agent].txns.length;
  while (hasMore(0) || hasMore(1)) {
    const agent = random.pick([0, 1].filter(hasMore));
    const [self, other] = [agents[agent], agents[1 - agent]];
    if (random.chance(0.2)) self.seen = other.made.length - 1;
    const [[position, deleted, text]] = halves[agent].txns[self.made.length - 1].patches;
    const offset = agent === 0 ? 0 : other.lengths[self.seen] + divider.length;
    const parents = [...new Set([self.made.at(-1), other.made[self.seen]])];
    self.made.push(txns.length);
    self.lengths.push(self.lengths.at(-1) - deleted + text.length);
    txns.push({ agent, parents, patches: [[offset + position, deleted, text]] });
  }
  return { numAgents: 2, txns, endContent: halves[0].endContent + divider + halves[1].endContent };
}

export function spliceString(text, [position, deleted, inserted]) {
  return text.slice(0, position) + inserted + text.slice(position + deleted);
}

/**
 * Replays a concurrent trace, giving each replica just what its next edit had seen. `createReplica(send)` returns
 * `{ splice, receive }`, and calls `send` with each change that it makes.
 */
export function replayConcurrent({ numAgents, txns }, createReplica) {
  const logs = Array.from({ length: numAgents }, () => []);
  const replicas = logs.map((log, agent) => createReplica((change) => log.push(change), agent));
  const received = logs.map(() => logs.map(() => 0));
  const catchUp = (agent, version) => {
    for (const [other, log] of logs.entries()) {
      while (other !== agent && received[agent][other] < version[other])
        replicas[agent].receive(log[received[agent][other]++]);
    }
  };

  // A version counts the changes seen of each agent.
  const versions = [];
  for (const { agent, parents, patches } of txns) {
    const version = logs.map((_, other) => Math.max(0, ...parents.map((parent) => versions[parent][other])));
    catchUp(agent, version);
    for (const patch of patches) replicas[agent].splice(...patch);
    version[agent] = logs[agent].length;
    versions.push(version);
  }
  for (const agent of logs.keys())
    catchUp(
      agent,
      logs.map((log) => log.length),
    );
  return replicas;
}
