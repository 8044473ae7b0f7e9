/** First in, first out, for 32-bit integers. */
export class Queue {
  items = new Int32Array(16);
  /** The unread items lie from `start` up to `end`. */
  start = 0;
  end = 0;

  get isEmpty(): boolean {
    return this.start === this.end;
  }

  put(item: number): void {
    if (this.end === this.items.length) this.reserve(1);
    this.items[this.end++] = item;
  }

  take(): number {
    return this.items[this.start++] as number;
  }

  /** Makes room for `count` more items. The unread ones may move. */
  reserve(count: number): void {
    if (this.end + count <= this.items.length) return;
    const length = this.end - this.start;
    if ((length + count) * 2 <= this.items.length) this.items.copyWithin(0, this.start, this.end);
    else {
      const larger = new Int32Array((length + count) * 2);
      larger.set(this.items.subarray(this.start, this.end));
      this.items = larger;
    }
    this.start = 0;
    this.end = length;
  }
}
