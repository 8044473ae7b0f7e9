/** First in, first out, for 32-bit integers. */
export class Queue {
  private items = new Int32Array(16);
  /** The unread items lie from `start` up to `end`. */
  private start = 0;
  private end = 0;

  get isEmpty(): boolean {
    return this.start === this.end;
  }

  put(item: number): void {
    if (this.end === this.items.length) this.makeRoom();
    this.items[this.end++] = item;
  }

  take(): number {
    return this.items[this.start++] as number;
  }

  private makeRoom(): void {
    const length = this.end - this.start;
    if (length * 2 <= this.items.length) this.items.copyWithin(0, this.start, this.end);
    else {
      const larger = new Int32Array(length * 2);
      larger.set(this.items.subarray(this.start, this.end));
      this.items = larger;
    }
    this.start = 0;
    this.end = length;
  }
}
