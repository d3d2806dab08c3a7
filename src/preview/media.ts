// Video, audio and the rarer picture formats through ffmpeg: what the file holds, and a frame or its cover.

import type { Preview } from "../state/preview_services.ts";
import { decode } from "../text/bytes.ts";
import { duration } from "../text/format.ts";
import { wrap } from "../view/grid.ts";
import { type Conversion, justLines, lacking, sizeBelow, succeeded } from "./conversion.ts";
import { MAX_PIXELS } from "./pixels.ts";
import { headingLines } from "./summary.ts";

/**
 * ffmpeg's reader for each kind, by the kind's first word. Left to choose, it might take the file for a playlist, and
 * open whatever that names.
 */
const DEMUXERS: Readonly<Record<string, string>> = {
  AAC: "aac",
  AIFF: "aiff",
  AVI: "avi",
  AVIF: "mov",
  FLAC: "flac",
  Flash: "flv",
  HEIF: "mov",
  Matroska: "matroska",
  MP3: "mp3",
  MP4: "mov",
  MPEG: "mpeg",
  "MPEG-TS": "mpegts",
  Ogg: "ogg",
  TIFF: "tiff_pipe",
  WAV: "wav",
  Windows: "asf",
};

const TAGS = ["title", "artist", "album", "date"];
const MAX_TAG = 200;
/** The frame is taken this far in, since many videos begin with black. */
const FRAME_AT = 0.1;

/** What ffmpeg says of a file. */
interface Description {
  readonly seconds: number;
  readonly facts: readonly string[];
  /** The first video stream's line, which may be a cover's, or "". */
  readonly video: string;
}

function describe(report: string): Description {
  const [, hours, minutes, rest] = /^ {2}Duration: (\d+):(\d+):([\d.]+)/m.exec(report) ?? [0, 0, 0, 0];
  const stream = (type: string): string => new RegExp(`^ +Stream #0:\\S+ ${type}: (.*)`, "m").exec(report)?.[1] ?? "";
  const details = (line: string, pattern: RegExp): string => line.match(pattern)?.join(", ") ?? "";
  const [video, audio] = [stream("Video"), stream("Audio")];
  const facts = [
    ...TAGS.map((tag) => [tag, new RegExp(`^ {4,8}${tag} *: (.*)`, "im").exec(report)?.[1].slice(0, MAX_TAG)]),
    ["video", video.includes("(attached pic)") ? "" : details(video, /^\w+|(?<=, )([1-9]\d*x\d+|[\d.]+ fps)/g)],
    ["audio", details(audio, /^\w+|(?<=, )(\d+ Hz|mono|stereo|\d\.\d|\d+ channels|\d+ kb\/s)/g)],
  ];
  return {
    seconds: 3600 * Number(hours) + 60 * Number(minutes) + Number(rest),
    facts: facts.filter(([, value]) => value).map(([name, value]) => `${name}: ${value}`),
    video,
  };
}

/** The preview of a file that ffmpeg reads. Throws with the reason when it is not shown. */
export async function mediaPreview(conversion: Conversion): Promise<Preview> {
  const { kind, heading, request: { path, area }, run } = conversion;
  const ffmpeg = ["ffmpeg", "-nostdin", "-hide_banner"];
  const input = ["-protocol_whitelist", "file", "-f", DEMUXERS[kind.split(" ")[0]], "-i", `file:${path}`];
  const limit = ["-max_pixels", String(MAX_PIXELS)];
  // Without an output it describes its input, and fails.
  const report = await run([...ffmpeg, ...limit, ...input], { errors: true, enough: 1 << 20 });
  if (!report) return justLines(lacking(conversion, "ffmpeg"));
  const { seconds, facts, video } = describe(decode(report.bytes).replaceAll(path, "").replaceAll("\r", ""));
  if (facts.length === 0) throw new Error("ffmpeg cannot read it");
  const still = kind.endsWith(" picture");
  const detail = still ? /(?<=, )[1-9]\d*x\d+/.exec(video)?.[0] : seconds > 0 && duration(Math.round(seconds) || 1);
  const above = [
    ...headingLines(detail ? `${heading}, ${detail}` : heading, area),
    ...still ? [] : facts.flatMap((fact) => wrap(fact, area.width)),
  ];
  if (video === "") return justLines(above);
  const [width, height] = sizeBelow(conversion, above);
  const scale = `scale=iw*sar:ih,scale='min(iw,${width})':'min(ih,${height})':force_original_aspect_ratio=decrease`;
  const output = ["-map", "0:v:0", "-frames:v", "1", "-vf", scale, "-c:v", "png", "-f", "image2pipe", "pipe:1"];
  const moving = !still && seconds > 0 && !video.includes("(attached pic)");
  for (const seek of moving ? [["-ss", (FRAME_AT * seconds).toFixed(2)], []] : [[]]) {
    const frame = await run([...ffmpeg, ...limit, ...seek, ...input, ...output]);
    if (succeeded(frame)) return await conversion.draw(frame.bytes, above);
  }
  return justLines([...above, ...wrap("ffmpeg cannot decode its picture", area.width)]);
}
