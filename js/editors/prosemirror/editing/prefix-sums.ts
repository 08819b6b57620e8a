/** A list of sizes, in which a sum, a change and a search each take O(log n). It is a Fenwick tree. */
export class PrefixSums {
  /** Item `i` holds the sum of the `i & -i` sizes that end with the `i`th. */
  readonly #tree: Int32Array;

  constructor(count: number, sizeAt: (index: number) => number) {
    const tree = (this.#tree = new Int32Array(count + 1));
    for (let item = 1; item <= count; item++) {
      tree[item]! += sizeAt(item - 1);
      if (item + (item & -item) <= count) tree[item + (item & -item)]! += tree[item]!;
    }
  }

  /** The sum of the first `count` sizes. */
  sum(count: number): number {
    let sum = 0;
    for (let item = count; item > 0; item -= item & -item) sum += this.#tree[item]!;
    return sum;
  }

  add(index: number, amount: number): void {
    for (let item = index + 1; item < this.#tree.length; item += item & -item) this.#tree[item]! += amount;
  }

  /** The index of the first size that brings the sum to `total` or more, or the count if none does. */
  reach(total: number): number {
    let index = 0;
    for (let step = 1 << (31 - Math.clz32(this.#tree.length)); step > 0; step >>= 1) {
      const size = this.#tree[index + step];
      if (size === undefined || size >= total) continue;
      index += step;
      total -= size;
    }
    return index;
  }
}
