// Unpacks bzip2, in which CAIDA distributes its files.
import bunzip from "seek-bzip";

/** The signature, a block size, and the mark of a block or of the stream's end. */
export function isBzip2(bytes: Buffer): boolean {
  return /^425a683[1-9](314159265359|177245385090)$/.test(bytes.toString("hex", 0, 10));
}

/** Throws an error with a `code`, as zlib does, for damaged data and for output past `maxBytes`. */
export function bunzipSync(bytes: Buffer, maxBytes: number): Buffer {
  const fail = (code: string): never => {
    throw Object.assign(new Error(code), { code });
  };
  let [read, written] = [0, 0];
  let output = Buffer.allocUnsafe(Math.min(maxBytes, 8 * bytes.length));
  const readByte = (): number => bytes[read++] ?? fail("BZ_UNEXPECTED_EOF");
  const input = {
    readByte,
    read: (target: Uint8Array, start: number, length: number): number => {
      for (let at = start; at < start + length; at++) target[at] = readByte();
      return length;
    },
    eof: (): boolean => read >= bytes.length,
  };
  const writeByte = (byte: number): void => {
    if (written === maxBytes) fail("ERR_BUFFER_TOO_LARGE");
    if (written === output.length) output = Buffer.concat([output], Math.min(maxBytes, 2 * written));
    output[written++] = byte;
  };
  try {
    bunzip.decode(input, { writeByte }, true);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === undefined) fail("BZ_DATA_ERROR");
    throw cause;
  }
  return output.subarray(0, written);
}
