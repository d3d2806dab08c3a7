const STROKED: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", Ø: "O", Ł: "L", Đ: "D" };

/** Accented letters that lf sorts and matches as they are. */
const KEPT = "ĊċĔĕĠġĬĭİŌōŎŏŖŗŢţŴŵŶŷ";

/** Takes the accents off the Latin letters that lf takes them off. */
export function stripDiacritics(text: string): string {
  return text.replace(/[\u00c0-\u017fơưƠƯ\u0218-\u021b\u1ea0-\u1ef9]/g, (letter) => {
    if (KEPT.includes(letter)) return letter;
    const base = STROKED[letter] ?? letter.normalize("NFD")[0];
    return base < "\x80" ? base : letter;
  });
}

/** Lower-cases letter by letter, without the context rules of `toLowerCase`. */
export function lowerCase(text: string): string {
  return text.replace(/[İΣ]/g, (letter) => letter === "Σ" ? "σ" : "i").toLowerCase();
}

/** Text with case, accents or both taken away. */
export function fold(text: string, ignoreCase: boolean, ignoreDiacritics: boolean): string {
  const cased = ignoreCase ? lowerCase(text) : text;
  return ignoreDiacritics ? stripDiacritics(cased) : cased;
}
