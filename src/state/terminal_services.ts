// The terminal, and the end of the program.

/** How dlf ends. `chosen` is what `-print-selection` prints. */
export interface Ending {
  readonly code: number;
  readonly cwd: string;
  readonly chosen: readonly string[];
  readonly autoquit: boolean;
}

/** The services of the family `terminal`. */
export interface TerminalServices {
  /** Ends once the first frame is drawn. */
  firstFrame(input: null): void;
  write(text: string): void;
  /** Puts text on the system's clipboard. */
  copyText(text: string): void;
  repaint(input: null): void;
  suspend(input: null): void;
  exit(ending: Ending): void;
}
