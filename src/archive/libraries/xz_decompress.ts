// The package's own stream frees its decoder twice when it is cancelled near its end, and a preview cancels every time.
// This is the WebAssembly below it.

import library from "xz-decompress";

/**
 * The decoder. A context is the address of seven words: the size of each buffer; the input's address, position and
 * length; and the same for the output.
 */
export interface XzModule {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  /** Says that the input buffer has so many new bytes. None means that the input has ended. */
  supply_input(context: number, length: number): void;
  /** Decodes until a buffer is used up, and gives a status. */
  get_next_output(context: number): number;
}

interface Loader {
  _moduleInstance?: { readonly exports: XzModule };
  _getModuleInstance(): Promise<void>;
}

/** Loads the decoder. */
export async function loadXz(): Promise<XzModule> {
  const loader = library.XzReadableStream as unknown as Loader;
  if (!loader._moduleInstance) await loader._getModuleInstance();
  return loader._moduleInstance!.exports;
}
