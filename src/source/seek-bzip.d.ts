// The part of seek-bzip that we use. It has no types of its own.
declare module "seek-bzip" {
  interface Input {
    readByte(): number;
    read(target: Uint8Array, start: number, length: number): number;
    eof(): boolean;
  }
  const bunzip: { decode(input: Input, output: { writeByte(byte: number): void }, multistream: boolean): void };
  export default bunzip;
}
