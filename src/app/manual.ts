export function manual(): string {
  return "";
}
