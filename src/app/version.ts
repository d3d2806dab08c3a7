/** The version of dlf. */
export const VERSION = "0.1.0";
