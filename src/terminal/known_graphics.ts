// What the session knows of its terminal's pictures.

import type { Graphics } from "./graphics.ts";
import type { Screen } from "./screen.ts";

/** Asks the terminal when a picture needs it, and again once the screen has been drawn anew, as after a font zoom. */
export class KnownGraphics {
  private known: { readonly key: string; readonly graphics: Promise<Graphics> } | undefined;

  /** How often `changed` has been called. */
  changes = 0;

  /** `changed` is called when the pictures that were made before no longer suit. */
  constructor(
    private readonly screen: Screen,
    private readonly detect: (wanted: string) => Promise<Graphics>,
    private readonly changed: () => void,
  ) {}

  /** The graphics for a value of the option `imageprotocol`. */
  get(wanted: string): Promise<Graphics> {
    const { pictures } = this.screen;
    const key = `${wanted} ${pictures.epoch}`;
    if (this.known?.key !== key) {
      this.known = { key, graphics: this.renew(wanted, this.known?.graphics) };
      pictures.route = async () => (await this.get(wanted)).passthrough;
    }
    return this.known.graphics;
  }

  /** Ends when the terminal is not being asked. */
  async settled(): Promise<void> {
    await this.known?.graphics;
  }

  private async renew(wanted: string, earlier: Promise<Graphics> | undefined): Promise<Graphics> {
    const before = await earlier;
    const graphics = await this.detect(wanted);
    const looks = (of: Graphics): string => JSON.stringify({ ...of, passthrough: null });
    if (before && looks(before) !== looks(graphics)) {
      this.changes++;
      this.changed();
    }
    return graphics;
  }
}
