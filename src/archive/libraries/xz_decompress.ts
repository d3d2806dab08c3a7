import library from "xz-decompress";

/** Decompresses the stream that it is given. A thread's next one waits until this one has ended or is cancelled. */
export const XzReadableStream: new (packed: ReadableStream<Uint8Array>) => ReadableStream<Uint8Array> =
  library.XzReadableStream;
