const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const FIELD =
  /January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|__2|_2(?!006)|002|0[1-6]|15|[1-5]|PM|pm|[-Z]07(?::?00){0,2}|[.,](?:0+|9+)(?!\d)/g;

function digits(value: number, length: number, fill: string = "0"): string {
  // `String` keeps what it makes in a cache, which large numbers make V8 grow at the cost of 0.4 ms.
  return value.toFixed().padStart(length, fill);
}

function zone(field: string, minutes: number): string {
  if (field[0] === "Z" && minutes === 0) return "Z";
  const size = Math.abs(minutes);
  const rest = field.slice(3).replace("00", digits(size % 60, 2));
  return (minutes < 0 ? "-" : "+") + digits(Math.floor(size / 60), 2) + rest;
}

function zoneName(date: Date, minutes: number): string {
  for (const locale of ["en-US", "en-GB"]) {
    const name = date.toLocaleTimeString(locale, { timeZoneName: "short" }).split(" ").at(-1)!;
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return zone(minutes % 60 ? "-0700" : "-07", minutes);
}

/** Writes milliseconds since 1970 as local time in a Go layout such as `Jan _2 15:04`. */
export function formatTime(time: number, layout: string): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return "?";
  const year = date.getFullYear();
  const month = date.getMonth();
  const day = date.getDate();
  const hour = date.getHours();
  const numbers = [0, month + 1, day, hour % 12 || 12, date.getMinutes(), date.getSeconds(), year % 100];
  return layout.replace(FIELD, (field) => {
    switch (field) {
      case "January":
      case "Jan":
        return field === "Jan" ? MONTHS[month].slice(0, 3) : MONTHS[month];
      case "Monday":
      case "Mon":
        return field === "Mon" ? DAYS[date.getDay()].slice(0, 3) : DAYS[date.getDay()];
      case "MST":
        return zoneName(date, -date.getTimezoneOffset());
      case "2006":
        return digits(year, 4);
      case "_2":
        return digits(day, 2, " ");
      case "__2":
      case "002":
        return digits((Date.UTC(year, month, day) - Date.UTC(year, 0, 0)) / 864e5, 3, field === "002" ? "0" : " ");
      case "15":
        return digits(hour, 2);
      case "PM":
        return hour < 12 ? "AM" : "PM";
      case "pm":
        return hour < 12 ? "am" : "pm";
    }
    if (field[0] === "-" || field[0] === "Z") return zone(field, -date.getTimezoneOffset());
    if (field[0] !== "." && field[0] !== ",") return digits(numbers[Number(field)], field.length);
    const fraction = digits(Math.round((time % 1000 + 1000) % 1000 * 1000), 6).padEnd(9, "0");
    const text = field[0] + fraction.slice(0, field.length - 1);
    return field[1] === "9" ? text.replace(/[.,]?0*$/, "") : text;
  });
}
